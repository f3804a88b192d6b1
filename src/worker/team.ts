import { proxy } from 'comlink';
import { boxCount, cellsIn } from '../amr/box';
import type { FilledShare } from '../bricks/filled-share';
import type { Budget } from '../bricks/plan';
import type { DatasetWorker, Description, Task } from './dataset-worker';

/** Below this, one worker is done before another has started. */
const MANY_CELLS = 12e6;
/** Each worker holds the whole hierarchy. */
const MOST_PATCHES = 300_000;
const MOST_WORKERS = 4;

/** How many workers read an output. Those from an archive stay with one, or each would unpack it. */
export function teamSize({ patches: { levels }, unpacked }: Description): number {
  const { hardwareConcurrency = 1, deviceMemory = 8 } = navigator as Partial<Navigator> & {
    deviceMemory?: number;
  };
  const patches = levels.reduce((sum, { boxes }) => sum + boxCount(boxes), 0);
  if (unpacked || cellsIn(levels) < MANY_CELLS || patches > MOST_PATCHES) return 1;
  return Math.max(1, Math.min(MOST_WORKERS, hardwareConcurrency, Math.floor(deviceMemory / 2)));
}

/** Has the workers read a field side by side. If one fails, the others stop. */
export async function readShares(
  team: readonly DatasetWorker[],
  field: string,
  budget: Budget,
  task: Task,
): Promise<FilledShare[]> {
  const count =
    team.length > 1
      ? await team[0].askOnce((reader) => reader.shareCount(field, budget, team.length), task)
      : 1;
  const failure = new AbortController();
  const signal = AbortSignal.any([task.signal, failure.signal]);
  const done = new Float64Array(count);
  const reading = team.slice(0, count).map((worker, index) => {
    const onProgress = (label: string, share = 0): void => {
      done[index] = share / count;
      task.onProgress(
        label,
        done.reduce((a, b) => a + b),
      );
    };
    return worker.askOnce((reader) => reader.readShare(field, budget, { index, count }, proxy(onProgress)), {
      ...task,
      signal,
      onProgress() {},
    });
  });
  return Promise.all(reading).catch((error: unknown) => {
    failure.abort();
    throw error;
  });
}
