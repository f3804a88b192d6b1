import type { Choice } from '../../amr/chosen-patches';
import { choosePatches, holdsAll } from '../../bricks/choose-patches';
import { delay } from '../../render/delay';
import { defaultLook } from '../../view/default-look';
import { lookOf } from '../../view/look';
import { sightOf } from '../../view/sight';
import type { View } from '../../view/view';
import { buildColor } from '../opening/color-field';
import { showBuilt } from '../opening/show-field';
import { tasksSettled, trackWork } from '../opening/task';
import { theViewer } from '../stage/the-viewer';
import { type Shown, useStore } from '../store';
import { useDetail } from './detail-store';
import { readingFor } from './reading';

const REST_MILLISECONDS = 350;
/** A stale reading that has come this far is let finish, since most of its work is done. */
const NEARLY_DONE = 0.6;

let underWay: { choice: Choice; controller: AbortController } | undefined;
/** Counts changes, so that a wait can tell that it is overtaken. */
let changes = 0;
/** After a failure, the same picture does not try again. */
let failedFor: WeakRef<Shown['scene']> | undefined;

/** The size of a figure that is being drawn, in place of the screen's. */
let figurePixels: [number, number] | undefined;

function wantedFor({ dataset, scene, view }: Shown): Choice {
  const { whole } = readingFor(dataset);
  if (whole) return whole;
  const sight = sightOf(view, dataset.space, ...(figurePixels ?? theViewer().pixels));
  const grid = dataset.choosable?.grid ?? dataset.patches;
  const { choice, isShort } = choosePatches(grid, scene.volume.budget, sight, view.maxLevel);
  useDetail.setState({ isShort });
  return choice;
}

/** The look that was chosen from the root level alone is chosen again, unless the user has changed it. */
function viewAfter(before: Shown, now: Shown, survey: Shown['survey']): View {
  const { flat } = now.dataset.space;
  const wasRootAlone = before.scene.volume.budget.patches === readingFor(before.dataset).first;
  const untouched =
    JSON.stringify(lookOf(now.view)) === JSON.stringify(lookOf(defaultLook(before.survey, flat)));
  return wasRootAlone && untouched ? { ...now.view, ...defaultLook(survey, flat) } : now.view;
}

async function read(shown: Shown, choice: Choice, signal: AbortSignal): Promise<void> {
  const { dataset, view, scene } = shown;
  const onProgress = (label: string, share = 0): void => {
    if (!signal.aborted)
      useDetail.setState({ progress: label.startsWith('Reading') ? 0.7 * share : 0.7 + 0.3 * share });
  };
  const task = { signal, onProgress };
  const built = await dataset.worker.build(view.field, { ...scene.volume.budget, patches: choice }, task);
  const color = await buildColor(dataset, built.volume, view.colorField, task);
  const now = (): Shown => useStore.getState().shown ?? shown;
  if (now().dataset === dataset)
    await showBuilt(dataset, { ...built, color }, () => viewAfter(shown, now(), built.survey), task);
}

async function catchUp(rest = REST_MILLISECONDS): Promise<void> {
  const change = ++changes;
  await delay(rest);
  const { shown, loading, filming } = useStore.getState();
  const held = shown?.scene.volume.budget.patches;
  if (change !== changes || !shown || !held || loading || shown.scene === failedFor?.deref()) return;
  const choice = wantedFor(shown);
  // One that is cancelled may take a while to end, and brings nothing.
  if (underWay && !underWay.controller.signal.aborted) {
    if (holdsAll(underWay.choice, choice) || (useDetail.getState().progress ?? 0) > NEARLY_DONE) return;
    underWay.controller.abort();
  }
  // Patches left over from earlier frames would make a frame depend on which were drawn before it.
  if (holdsAll(held, choice) && (filming !== 'film' || holdsAll(choice, held))) return;

  const reading = { choice, controller: new AbortController() };
  underWay = reading;
  useDetail.setState({ progress: 0 });
  try {
    await read(shown, choice, reading.controller.signal);
  } catch (error) {
    const { name, message } = error as Error;
    if (name !== 'AbortError') {
      failedFor = new WeakRef(shown.scene);
      useStore.setState({ error: `${message} The coarser levels stay on screen.` });
    }
  } finally {
    if (underWay === reading) {
      underWay = undefined;
      useDetail.setState({ progress: undefined });
    }
  }
}

/** Runs `work` with detail chosen for a picture of this size. Within it, `tasksSettled` waits for that detail. */
export async function withDetailFor<Result>(
  pixels: [number, number],
  work: () => Promise<Result>,
): Promise<Result> {
  const before = figurePixels;
  figurePixels = pixels;
  try {
    if (useStore.getState().shown?.survey.provisional) trackWork(catchUp(0));
    await tasksSettled();
    return await work();
  } finally {
    figurePixels = before;
  }
}

/** For an output too large to read at once: whenever the view comes to rest, reads the patches that it needs. */
export function followDetail(): void {
  useStore.subscribe(({ shown, loading, filming }, before) => {
    if (filming !== before.filming) failedFor = undefined;
    // What the user asks for must not wait in line behind this.
    if ((loading && !before.loading) || shown?.dataset !== before.shown?.dataset)
      underWay?.controller.abort();
    const changed =
      shown !== before.shown || filming !== before.filming || Boolean(loading) !== Boolean(before.loading);
    if (changed && shown?.survey.provisional) trackWork(catchUp(filming === 'film' ? 0 : undefined));
  });
  window.addEventListener(
    'resize',
    () => useStore.getState().shown?.survey.provisional && trackWork(catchUp()),
  );
}
