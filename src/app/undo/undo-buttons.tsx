import { Redo2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/icon-button';
import { redo, undo, useHistory } from './undo';

const COMMAND = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl+';

export function UndoButtons(): ReactNode {
  const canUndo = useHistory(({ index }) => index > 0);
  const canRedo = useHistory(({ views, index }) => index < views.length - 1);
  return (
    <>
      <IconButton label={`Undo (${COMMAND}Z)`} icon={Undo2} disabled={!canUndo} onClick={undo} />
      <IconButton label={`Redo (${COMMAND}Shift+Z)`} icon={Redo2} disabled={!canRedo} onClick={redo} />
    </>
  );
}
