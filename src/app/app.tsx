import './app.css';
import type { ReactNode } from 'react';
import { UndrawnFile } from './file/undrawn-file';
import { Messages } from './messages/messages';
import { DropTarget } from './opening/drop-target';
import { Pickers } from './opening/pickers';
import { UrlDialog } from './remote/url-dialog';
import { SidePanel } from './side-panel';
import { Stage } from './stage/stage';
import { StartPage } from './start/start-page';
import { useStore } from './store';

export function App(): ReactNode {
  const isShowing = useStore(({ shown }) => shown !== undefined);
  return (
    <div className="app">
      <Stage />
      {isShowing ? <SidePanel /> : <StartPage />}
      <UndrawnFile />
      <Messages />
      <DropTarget />
      <Pickers />
      <UrlDialog />
    </div>
  );
}
