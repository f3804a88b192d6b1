import './stage.css';
import { type ReactNode, useEffect, useRef } from 'react';
import { useStore } from '../store';
import { listenToKeyboard } from './keyboard-controls';
import { listenToPointer } from './pointer-controls';
import { canvas } from './the-viewer';

/** The picture, and what lies over it. */
export function Stage({ children }: { children: ReactNode }): ReactNode {
  const stage = useRef<HTMLElement>(null);
  const isShowing = useStore(({ shown }) => shown !== undefined);
  const background = useStore(({ shown }) => shown?.view.background);

  useEffect(() => {
    const listening = new AbortController();
    stage.current?.prepend(canvas);
    listenToPointer(listening.signal);
    listenToKeyboard(listening.signal);
    return () => listening.abort();
  }, []);

  return (
    <main className="stage" ref={stage} inert={!isShowing} data-background={background}>
      {isShowing && children}
    </main>
  );
}
