import { create } from 'zustand';
import { amended, type History, isWorthAStep, startingAt, withStep } from '../../view/history';
import { replaceView } from '../change-view';
import { showField } from '../opening/show-field';
import { cancelTask } from '../opening/task';
import { type Shown, useStore } from '../store';

export const useHistory = create<History>(() => ({ views: [], index: 0 }));

let startsStep = false;
/** The last gesture asked for a field or a file that is still being read, so it is not yet a step. */
let awaitsReading = false;
/** An undo or redo that waits for its field to be read. `from` is the step that is still on screen. */
let underWay: { from: number } | undefined;

/** The next change is a new step. All changes after it join that step, until this is called again. */
export function beginStep(): void {
  startsStep = true;
}

function record(shown: Shown, before: Shown | undefined): void {
  const { view, dataset } = shown;
  if (dataset.worker.input !== before?.dataset.worker.input) {
    [startsStep, underWay] = [false, undefined];
    useHistory.setState(startingAt(view));
  } else if (!underWay && !useStore.getState().filming) {
    const history = useHistory.getState();
    // Another output of a series may have other levels, and the view is fitted to it without being asked.
    const isStep =
      startsStep && dataset.path === before.dataset.path && isWorthAStep(history.views[history.index], view);
    if (isStep) startsStep = false;
    useHistory.setState((isStep ? withStep : amended)(history, view));
  }
}

export function recordViews(): void {
  useStore.subscribe(({ shown, loading }, before) => {
    if (shown && shown.view !== before.shown?.view) record(shown, before.shown);
    awaitsReading = loading !== undefined && (before.loading ? awaitsReading : startsStep && !underWay);
  });
}

async function travel(steps: number): Promise<void> {
  const { shown, filming } = useStore.getState();
  const { views, index } = useHistory.getState();
  const view = views[index + steps];
  if (!shown || !view || filming) return;
  if (underWay) cancelTask();
  const journey = { from: underWay?.from ?? index };
  underWay = journey;
  useHistory.setState({ index: index + steps });

  let failure: string | undefined;
  if (view.field === shown.view.field) replaceView(() => view);
  else failure = await showField(view.field, view, true);
  if (underWay !== journey) return;
  [startsStep, underWay] = [false, undefined];
  if (failure) useHistory.setState({ index: journey.from });
}

export function undo(): void {
  if (awaitsReading && !useStore.getState().filming) cancelTask();
  else void travel(-1);
}

export function redo(): void {
  if (!awaitsReading) void travel(1);
}
