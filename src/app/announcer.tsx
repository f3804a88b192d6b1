import { type ReactNode, useEffect } from 'react';
import { create } from 'zustand';
import { useStore } from './store';

/** What is replaced sooner, as in a drag or a quick read, is not worth saying. */
const SETTLE_MILLISECONDS = 400;

const useSaid = create<{ lines: { id: number; text: string }[] }>(() => ({ lines: [] }));

let lastId = 0;

/** Has screen readers say the text, and again whenever it changes. */
export function useAnnouncement(text: string | false | undefined): void {
  useEffect(() => {
    if (!text) return;
    const line = { id: ++lastId, text };
    const timer = setTimeout(
      () => useSaid.setState(({ lines }) => ({ lines: [...lines, line] })),
      SETTLE_MILLISECONDS,
    );
    return () => {
      clearTimeout(timer);
      useSaid.setState(({ lines }) => ({ lines: lines.filter((each) => each !== line) }));
    };
  }, [text]);
}

/** Always in the page, since screen readers miss a live region that appears together with its text. */
export function Announcer(): ReactNode {
  useAnnouncement(useStore(({ loading }) => loading && `Reading ${loading.name}`));
  return (
    <div className="unseen announcer" aria-live="polite">
      {useSaid(({ lines }) => lines).map(({ id, text }) => (
        <p key={id}>{text}</p>
      ))}
    </div>
  );
}
