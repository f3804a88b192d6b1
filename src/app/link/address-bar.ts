import { describeBadField } from '../../fields/formula';
import { describeDropped, type ReadLink, readLink } from '../../view/link';
import { lookOf, withoutLook } from '../../view/look';
import { replaceView } from '../change-view';
import { IS_EMBEDDED } from '../embed/embed-address';
import { openUrls } from '../opening/open-input';
import { showField } from '../opening/show-field';
import { cancelTask, trackWork } from '../opening/task';
import { outputName } from '../series/outputs';
import { showOutput } from '../series/stepping';
import { useStore } from '../store';
import { fragmentOf, isAbout, isAboutOtherStep } from './identity';

/** Safari throws after 100 history writes in 30 seconds. */
const WRITE_MILLISECONDS = 500;

export function openLink(fragment: string): void {
  followLink(readLink(fragment));
}

export function followLink(read: ReadLink): void {
  const { problems, ...link } = read;
  const { shown } = useStore.getState();
  const hasView = Object.keys(link.view).length > 0;
  useStore.setState({ notices: problems, awaited: undefined });

  if (shown && link.file && isAboutOtherStep(link, shown)) {
    const arrived = showOutput(link.file).then(() => {
      const now = useStore.getState().shown;
      if (now && outputName(now.dataset) === link.file) followLink(read);
    });
    trackWork(arrived);
  } else if (shown && isAbout(link, shown)) {
    if (!hasView) return;
    cancelTask();
    const { field = shown.view.field } = link.view;
    const bad = describeBadField(field, shown.dataset.summary);
    if (bad.length === 0 && field !== shown.view.field) return void showField(field, link.view, true);
    // A range made for another field would only blank this one.
    const view =
      bad.length > 0
        ? { ...withoutLook(link.view), ...lookOf(shown.view), field: shown.view.field }
        : link.view;
    useStore.setState({ notices: [...problems, ...bad, ...describeDropped(replaceView(() => view))] });
  } else if (link.sources.length > 0) {
    // If the server fails, a copy of the file that is dropped instead still gets the view.
    void openUrls(link.sources, link, problems).then(() => {
      const { error, loading } = useStore.getState();
      if (error && !loading && link.file) useStore.setState({ awaited: link });
    });
  } else if (link.file || hasView) {
    useStore.setState({ awaited: link });
  }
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
