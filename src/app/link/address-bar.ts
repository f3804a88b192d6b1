import { readLink } from '../../view/link';
import { IS_EMBEDDED } from '../embed/embed-address';
import { useStore } from '../store';
import { followLink } from './follow-link';
import { fragmentOf } from './identity';

/** Safari throws after 100 history writes in 30 seconds. */
const WRITE_MILLISECONDS = 500;

export function openLink(fragment: string): void {
  followLink(readLink(fragment));
}

/** Opens the link in the address bar, now and whenever it changes, and keeps it up to date with the view. */
export function followAddressBar(): void {
  let due = false;
  const write = (): void => {
    due = false;
    const { shown, awaited, loading, filming } = useStore.getState();
    // A frame has no address bar, and a reload should bring back the author's view.
    if (!shown || awaited || loading || filming || IS_EMBEDDED) return;
    const fragment = fragmentOf(shown);
    if (fragment !== location.hash) history.replaceState(null, '', fragment);
  };
  useStore.subscribe((state, before) => {
    if ((['shown', 'awaited', 'loading', 'filming'] as const).every((part) => state[part] === before[part]))
      return;
    if (!due) setTimeout(write, WRITE_MILLISECONDS);
    due = true;
  });
  window.addEventListener('hashchange', ({ newURL }) => {
    if (!useStore.getState().filming) openLink(new URL(newURL).hash);
  });
  openLink(location.hash);
}
