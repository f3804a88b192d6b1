import './opening.css';
import { type ReactNode, useEffect, useState } from 'react';
import { useStore } from '../store';
import { droppedEntries } from './dropped-entries';
import { receiveFiles } from './receive-files';

/** The whole window takes a drop. */
export function DropTarget(): ReactNode {
  const [hovering, setHovering] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    const listen = (
      type: 'dragover' | 'dragleave' | 'drop',
      react: (event: DragEvent, files: DataTransfer) => void,
    ): void => {
      const onFiles = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        react(event, event.dataTransfer);
      };
      window.addEventListener(type, onFiles, { signal: listening.signal });
    };
    listen('dragover', () => setHovering(true));
    listen('dragleave', (event) => setHovering(event.relatedTarget !== null));
    listen('drop', (_, transfer) => {
      setHovering(false);
      droppedEntries(transfer).then(receiveFiles, (error: Error) =>
        useStore.setState({
          error: `The dropped folder cannot be listed (${error.message}). Check its permissions.`,
        }),
      );
    });
    return () => listening.abort();
  }, []);

  return (
    hovering && (
      <div className="drop-veil">
        <strong>Drop to open</strong>
        <span>The data stays on this computer.</span>
      </div>
    )
  );
}
