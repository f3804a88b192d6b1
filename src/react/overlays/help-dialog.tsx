import './help-dialog.css';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUiStore, useViewer } from '../context/viewer';
import { IconButton } from '../controls/buttons';
import { Modal } from '../controls/containers';
import {
  HELP,
  KEY_EDITOR_SHORTCUTS,
  PAGE_SHORTCUTS,
  PICTURE_SHORTCUTS,
  SERIES_SHORTCUTS,
} from '../input/keyboard';
import { PARTICLE_SHORTCUTS } from '../input/particle-picks';
import { gesturesOf } from '../input/pointer';
import type { Shortcut } from '../input/shortcuts';
import { keyTexts } from '../input/shortcuts';
import { UNDO_SHORTCUTS } from '../input/undo-steps';
import { ComputerTest } from './computer-test';

const keyTables = (isEmbedded: boolean): Record<string, Pick<Shortcut, 'description' | 'keys'>[]> => ({
  'Keys for the picture': [...PICTURE_SHORTCUTS, ...(isEmbedded ? [] : PARTICLE_SHORTCUTS)],
  Anywhere: [...UNDO_SHORTCUTS, ...PAGE_SHORTCUTS],
  ...(!isEmbedded && { 'On a colour or opacity key': KEY_EDITOR_SHORTCUTS }),
  'In a time series': SERIES_SHORTCUTS,
});

function GestureTable(): ReactNode {
  const viewer = useViewer();
  const gestures = gesturesOf(viewer);
  const rows = Object.values(gestures).filter((row) => !(viewer.isEmbedded && row === gestures.probe));
  return (
    <table className="help-gestures">
      <thead>
        <tr>
          <th>To</th>
          <th>Mouse</th>
          <th>Touch</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ description, mouse, touch }) => (
          <tr key={description}>
            <th scope="row">{description}</th>
            <td>{mouse}</td>
            <td>{touch}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function HelpDialog(): ReactNode {
  const { isEmbedded } = useViewer();
  const [{ isOpen }, setHelp] = useUiStore(HELP);
  if (!isOpen) return null;
  const close = (): void => setHelp({ isOpen: false });
  return (
    <Modal className="help" label="Shortcuts and gestures" onClose={close}>
      <header>
        <h2>Shortcuts and gestures</h2>
        <IconButton label="Close" icon={X} onClick={close} />
      </header>
      <GestureTable />
      <div className="help-keys">
        {Object.entries(keyTables(isEmbedded)).map(([title, rows]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {rows.map((row) => (
                <div key={row.description}>
                  <dt>{row.description}</dt>
                  <dd>
                    {keyTexts(row).map((text) => (
                      <kbd key={text}>{text}</kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <ComputerTest />
    </Modal>
  );
}
