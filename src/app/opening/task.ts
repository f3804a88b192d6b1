import type { Task } from '../../worker/dataset-worker';
import { useStore } from '../store';

let current: { controller: AbortController; done: Promise<unknown> } | undefined;

const OVERTAKEN = new DOMException('Something else was asked for.', 'AbortError');

/** Ends the task in favour of a newer wish. */
export function overtakeTask(): void {
  current?.controller.abort(OVERTAKEN);
}

/** Tells such an end from a failure, and from the user's Cancel. */
export const isOvertaken = ({ signal }: Task): boolean => signal.reason === OVERTAKEN;

/** Runs one piece of reading, in place of any that is under way. Resolves to the message of its failure, if any. */
export function runTask(name: string, work: (task: Task) => Promise<void>): Promise<string | undefined> {
  overtakeTask();
  const controller = new AbortController();
  const isCurrent = (): boolean => current?.controller === controller;
  const onProgress = (label: string, share?: number): void => {
    if (isCurrent()) useStore.setState({ loading: { name, label, share } });
  };
  useStore.setState({ loading: { name, label: 'Opening' }, error: undefined });

  const done = work({ signal: controller.signal, onProgress })
    .then(
      () => undefined,
      (error: Error) => {
        if (controller.signal.aborted) return `${name}: Reading was cancelled.`;
        useStore.setState({ error: error.message });
        return error.message;
      },
    )
    .finally(() => {
      if (!isCurrent()) return;
      current = undefined;
      useStore.setState({ loading: undefined });
    });
  current = { controller, done };
  return done;
}

/** Waits for its turn, shows no progress, and leaves failures to the caller. The next task cancels it. */
export async function runQuietTask<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
  while (current) await current.done;
  const controller = new AbortController();
  const result = work({ signal: controller.signal, onProgress() {} });
  const done = Promise.allSettled([result]).then(() => {
    if (current?.controller === controller) current = undefined;
  });
  current = { controller, done };
  return result;
}

export function cancelTask(): void {
  current?.controller.abort();
}

const tracked = new Set<Promise<unknown>>();

/** For work that the picture needs but that runs beside a task, not in its place. */
export function trackWork(work: Promise<unknown>): void {
  const settled: Promise<unknown> = Promise.allSettled([work]).then(() => tracked.delete(settled));
  tracked.add(settled);
}

export function isWorking(): boolean {
  return current !== undefined || tracked.size > 0;
}

export async function tasksSettled(): Promise<void> {
  while (isWorking()) await Promise.all([current?.done, ...tracked]);
}
