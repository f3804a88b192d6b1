import './help-dialog.css';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/icon-button';
import { Modal } from '../controls/modal';
import { IS_EMBEDDED } from '../embed/embed-address';
import { PARTICLE_SHORTCUTS } from '../particles/pick-particle';
import { SERIES_SHORTCUTS } from '../series/timeline';
import { PICTURE_SHORTCUTS } from '../stage/keyboard-controls';
import { GESTURES } from '../stage/pointer-controls';
import { HANDLE_SHORTCUTS } from '../transfer/handle-shortcuts';
import { UNDO_SHORTCUTS } from '../undo/gestures';
import { keyTexts } from './key-text';
import { PAGE_SHORTCUTS, useHelp } from './page-shortcuts';
import type { Shortcut } from './shortcut';

const KEY_TABLES: Record<string, Pick<Shortcut, 'does' | 'keys'>[]> = {
  'Keys for the picture': [...PICTURE_SHORTCUTS, ...(IS_EMBEDDED ? [] : PARTICLE_SHORTCUTS)],
  Anywhere: [...UNDO_SHORTCUTS, ...PAGE_SHORTCUTS],
  ...(!IS_EMBEDDED && { 'On a colour or opacity key': HANDLE_SHORTCUTS }),
  'In a time series': SERIES_SHORTCUTS,
};

const GESTURE_ROWS = Object.values(GESTURES).filter((row) => !(IS_EMBEDDED && row === GESTURES.probe));

const close = (): void => useHelp.setState({ isOpen: false });

function GestureTable(): ReactNode {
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
        {GESTURE_ROWS.map(({ does, mouse, touch }) => (
          <tr key={does}>
            <th scope="row">{does}</th>
            <td>{mouse}</td>
            <td>{touch}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function HelpDialog(): ReactNode {
  if (!useHelp(({ isOpen }) => isOpen)) return null;
  return (
    <Modal className="help" label="Shortcuts and gestures" onClose={close}>
      <header>
        <h2>Shortcuts and gestures</h2>
        <IconButton label="Close" icon={X} onClick={close} />
      </header>
      <GestureTable />
      <div className="help-keys">
        {Object.entries(KEY_TABLES).map(([title, rows]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {rows.map((row) => (
                <div key={row.does}>
                  <dt>{row.does}</dt>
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
    </Modal>
  );
}
