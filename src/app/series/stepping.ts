import { delay } from '../../render/delay';
import { trackWork } from '../opening/task';
import { theViewer } from '../stage/the-viewer';
import { useStore } from '../store';
import { neighbour, type Step } from './outputs';
import { Series } from './series';
import { timesRead, updateStep, useSeries } from './series-store';

/** A step stays until its picture is final, within these bounds. */
const SHORTEST_MILLISECONDS = 200;
const LONGEST_MILLISECONDS = 1500;

let series: Series | undefined;
/** Counts the user's moves, so that a walk or a playback can tell that it is overtaken. */
let moves = 0;

/** Keeps a series for as long as one of its outputs is on screen. */
export function followSeries(): void {
  useStore.subscribe(({ shown }, { shown: before }) => {
    if (!shown || (shown.dataset === before?.dataset && shown.view.field === before.view.field)) return;
    if (shown.dataset.worker.input !== series?.input) {
      moves++;
      series?.close();
      series = shown.dataset.outputs.length > 1 ? new Series(shown.dataset) : undefined;
    } else if (shown.view.field !== before?.view.field) {
      // They may have lacked only the other field.
      for (const { path, failure } of useSeries.getState().steps)
        if (failure) updateStep(path, { failure: undefined });
    }
    void series?.work();
  });
}

function currentPath(): string {
  return useSeries.getState().target ?? useStore.getState().shown?.dataset.path ?? '';
}

export function pause(): void {
  moves++;
  useSeries.setState({ playing: false });
}

function directionTo({ path }: Step): 1 | -1 {
  const paths = useSeries.getState().steps.map((step) => step.path);
  return paths.indexOf(path) < paths.indexOf(currentPath()) ? -1 : 1;
}

export type OutputEntry = Omit<Step, 'path'> & { shown: boolean };

export async function listOutputs(): Promise<OutputEntry[]> {
  await timesRead();
  const dataset = useStore.getState().shown?.dataset;
  if (!dataset) return [];
  const { name, time, redshift } = dataset.summary;
  if (!series) return [{ name, time, redshift, shown: true }];
  return useSeries.getState().steps.map(({ path, ...step }) => ({ ...step, shown: path === dataset.path }));
}

/** Resolves to the message of its failure, if any. */
export async function showOutput(name: string): Promise<string | undefined> {
  const { steps } = useSeries.getState();
  const step = steps.find((each) => each.name === name || each.path === name);
  if (!series && name === useStore.getState().shown?.dataset.summary.name) return undefined;
  if (!series || !step) return `No output named "${name}" is open.`;
  pause();
  return series.show(step, directionTo(step));
}

/** Shows the first step from `first` on that can be shown. */
async function walk(first: Step | undefined, direction: 1 | -1, needsField: boolean): Promise<void> {
  const move = moves;
  let step = first;
  while (step && (await series?.show(step, direction, needsField)) && move === moves) {
    const { steps, playing } = useSeries.getState();
    step = neighbour(steps, step.path, direction, playing);
  }
}

export function scrubTo(step: Step): void {
  pause();
  trackWork(walk(step, directionTo(step), false));
}

export function stepBy(direction: 1 | -1): void {
  pause();
  trackWork(walk(neighbour(useSeries.getState().steps, currentPath(), direction), direction, true));
}

async function play(): Promise<void> {
  const move = ++moves;
  useSeries.setState({ playing: true });
  await timesRead();
  while (move === moves) {
    const next = neighbour(useSeries.getState().steps, currentPath(), 1, true);
    if (!next) return pause();
    await walk(next, 1, true);
    const drawn = Promise.race([theViewer().idle(), delay(LONGEST_MILLISECONDS)]);
    await Promise.all([drawn, delay(SHORTEST_MILLISECONDS)]);
  }
}

export function togglePlaying(): void {
  if (useSeries.getState().playing) pause();
  else if (series) void play();
}
