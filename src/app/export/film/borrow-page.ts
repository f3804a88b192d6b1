import { cancelTask, tasksSettled } from '../../opening/task';
import type { Step } from '../../series/outputs';
import { updateStep, useSeries } from '../../series/series-store';
import { pause } from '../../series/stepping';
import { type Shown, useStore } from '../../store';
import { beginStep } from '../../undo/undo';
import { shownNow } from '../figure/draw-figure';
import { showFilmDialog } from './film-dialog';
import { useFilmProgress } from './film-progress';
import { returnTo } from './staging';

/** The modal dialog keeps the pointer off the page, but shortcuts and drops are heard on the window. */
function holdInput(signal: AbortSignal): void {
  const swallow = (event: Event): void => {
    event.stopImmediatePropagation();
    if (event.type !== 'keydown') event.preventDefault();
  };
  for (const type of ['keydown', 'dragover', 'drop'])
    window.addEventListener(type, swallow, { capture: true, signal });
}

const failedSteps = (): Step[] => useSeries.getState().steps.filter(({ failure }) => failure);

/** Lets `work` show whatever it likes. Afterwards, however it ends, the view and the output are as before. */
export async function borrowPage<Result>(
  purpose: 'preview' | 'film',
  outside: AbortSignal | undefined,
  work: (before: Shown, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  pause();
  await tasksSettled();
  outside?.throwIfAborted();
  if (useStore.getState().filming) throw new Error('Another film is being made. Wait until it is done.');
  const before = shownNow();
  const looks = new Map(before.dataset.looks);
  const failed = failedSteps();
  const isSameData = (): boolean => shownNow().dataset.worker.input === before.dataset.worker.input;
  const [stopping, finished] = [new AbortController(), new AbortController()];
  outside?.addEventListener('abort', () => stopping.abort(outside.reason), { signal: finished.signal });
  const unsubscribe = useStore.subscribe(() => {
    if (!isSameData()) stopping.abort(new Error('Other data was opened while the film was made.'));
  });
  useStore.setState({ filming: purpose, error: undefined });
  holdInput(finished.signal);
  const closeDialog = showFilmDialog(purpose, () => stopping.abort());
  try {
    return await work(before, stopping.signal);
  } finally {
    useFilmProgress.setState({ label: 'Going back to your view…', secondsLeft: undefined });
    if (isSameData()) {
      cancelTask();
      failed.push(...failedSteps());
      await returnTo(before).catch((error: Error) => useStore.setState({ error: error.message }));
      // A change of field on the way has wiped these marks.
      for (const { path, failure } of failed) updateStep(path, { failure });
      before.dataset.looks.clear();
      for (const [field, look] of looks) before.dataset.looks.set(field, look);
    }
    unsubscribe();
    finished.abort();
    closeDialog();
    useStore.setState({ filming: undefined });
    beginStep();
  }
}
