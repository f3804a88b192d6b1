import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/icon-button';
import { Modal } from '../controls/modal';
import { DustAlone } from '../dust/dust-alone';
import { useStore } from '../store';
import { FilePanel } from './file-panel';

const close = (): void => useStore.setState({ undrawn: undefined });

/** A file without a picture opens over the page, so that what was on screen stays. */
export function UndrawnFile(): ReactNode {
  // It would cover the progress or the failure of the next file.
  const undrawn = useStore((state) => !state.loading && !state.error && state.undrawn);
  if (!undrawn) return null;
  const { summary, reason } = undrawn;
  return (
    <Modal className="undrawn" label={summary.name} onClose={close}>
      <header>
        <p role={summary.dimensions > 0 ? 'alert' : 'status'}>{reason}</p>
        <IconButton label="Close" icon={X} onClick={close} />
      </header>
      {summary.dust && <DustAlone key={summary.name} dust={summary.dust} />}
      <FilePanel summary={summary} />
    </Modal>
  );
}
