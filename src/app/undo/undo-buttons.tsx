import { Redo2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/icon-button';
import { keyTexts } from '../shortcuts/key-text';
import { UNDO_SHORTCUTS } from './gestures';
import { redo, undo, useHistory } from './undo';

const [UNDO, REDO] = UNDO_SHORTCUTS.map((row) => `${row.does} (${keyTexts(row)[0]})`);

export function UndoButtons(): ReactNode {
  const canUndo = useHistory(({ index }) => index > 0);
  const canRedo = useHistory(({ views, index }) => index < views.length - 1);
  return (
    <>
      <IconButton label={UNDO} icon={Undo2} disabled={!canUndo} onClick={undo} />
      <IconButton label={REDO} icon={Redo2} disabled={!canRedo} onClick={redo} />
    </>
  );
}
