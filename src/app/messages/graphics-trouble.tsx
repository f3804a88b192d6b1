import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { theViewer } from '../stage/the-viewer';
import { useStore } from '../store';

/** Why there is no picture. It stays as long as that is so. */
export function GraphicsTrouble(): ReactNode {
  const isGone = useStore(({ viewer }) => viewer.context === 'gone');
  const fault = useStore(({ viewer }) => viewer.fault);
  if (!isGone && !fault) return null;
  return (
    <div className="message failure" role="alert">
      <CircleAlert />
      <div>
        {isGone
          ? 'The browser has taken the graphics card away. Your data and view are kept. If it stays away, copy the link and restart the browser.'
          : fault}
      </div>
      {isGone && (
        <button type="button" className="button" onClick={() => theViewer().graphics.tryAgain()}>
          Try again
        </button>
      )}
    </div>
  );
}
