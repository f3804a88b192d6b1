import './embed.css';
import type { ReactNode } from 'react';
import { Announcer } from '../announcer';
import { Brand } from '../header/brand';
import { useWorkspace } from '../load-workspace';
import { Messages } from '../messages/messages';
import { DropTarget } from '../opening/drop-target';
import { Stage } from '../stage/stage';
import { useStore } from '../store';

function Placeholder(): ReactNode {
  const text = useStore(({ loading, error, undrawn, awaited }) => {
    if (loading || error) return '';
    if (undrawn) return undrawn.reason;
    return awaited?.file ? `This is a view of ${awaited.file}. Drop it here.` : 'No data is open.';
  });
  return (
    <div className="embed-placeholder">
      <Brand />
      <p role="status">{text}</p>
    </div>
  );
}

export function EmbeddedApp(): ReactNode {
  const isShowing = useStore(({ shown }) => shown !== undefined);
  const { EmbedOverlays, HelpDialog } = useWorkspace();
  return (
    <div className="app embedded">
      <Stage>{EmbedOverlays && <EmbedOverlays />}</Stage>
      {!isShowing && <Placeholder />}
      {HelpDialog && <HelpDialog />}
      <Announcer />
      <Messages />
      <DropTarget />
    </div>
  );
}
