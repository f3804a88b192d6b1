import { shallow } from 'zustand/shallow';
import type { Progress } from '../io/progress';
import type { Job } from '../worker/protocol';
import { cancellation, isCancellation, PRIORITIES } from '../worker/protocol';

/** Every kind of job, with its priority. */
const KINDS = {
  command: 'picture',
  /** Separating data from views and ramps among dropped files. */
  sorting: 'picture',
  listing: 'picture',
  load: 'picture',
  show: 'picture',
  shrink: 'picture',
  color: 'picture',
  particles: 'picture',
  columns: 'picture',
  means: 'detail',
  refine: 'detail',
  plot: 'measurement',
  probe: 'interactive',
  figure: 'export',
  film: 'export',
  data: 'export',
  times: 'background',
  statistics: 'background',
  /** Reading finer levels of the next output of a series. */
  ahead: 'background',
  retry: 'background',
} satisfies Record<string, keyof typeof PRIORITIES>;

export type JobKind = keyof typeof KINDS;

export interface JobStatus {
  kind: JobKind;
  /** The file that the job works on. */
  name?: string;
  progress?: Progress;
  cancel(): void;
}

/** A job that the state calls for. It runs once for as long as its key stays, and is aborted when that changes. */
export interface Need {
  kind: JobKind;
  key: readonly unknown[];
  /**
   * Milliseconds for which the job may continue after its key changes, so that quick results keep coming during a drag.
   */
  grace?: number;
  /** Must handle its own failures. */
  run(job: Job): Promise<void>;
}

interface Slot {
  need: Need;
  controller: AbortController;
  /** Set only while the job runs. */
  startedAt?: number;
}

/** Runs a session's jobs, reports their progress, and cancels each without touching the others. */
export class Scheduler {
  private readonly running = new Map<AbortController, JobStatus>();
  private readonly slots = new Map<JobKind, Slot>();
  private needs: readonly Need[] = [];
  private graceTimer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly listener: { onJobs(jobs: JobStatus[]): void; onFailure(error: unknown): void },
    /** The cap on job priorities. A figure's session must not hold up the one on screen. */
    private readonly highestPriority = Number.POSITIVE_INFINITY,
  ) {}

  /** Rejects at once when it is cancelled, through `signal` or its status. */
  run<Result>(
    kind: JobKind,
    work: (job: Job) => Promise<Result>,
    { name, signal, onProgress, controller = new AbortController() }: RunOptions = {},
  ): Promise<Result> {
    const ended = new AbortController();
    const cancel = (): void => controller.abort(cancellation(name ?? 'The data'));
    const publish = (status?: JobStatus): void => {
      if (status) this.running.set(controller, status);
      else this.running.delete(controller);
      this.listener.onJobs([...this.running.values()]);
    };
    const job: Job = {
      signal: controller.signal,
      priority: Math.min(this.highestPriority, PRIORITIES[KINDS[kind]]),
      onProgress(progress) {
        if (ended.signal.aborted || controller.signal.aborted) return;
        publish({ kind, name, cancel, progress });
        onProgress?.(progress);
      },
    };
    return new Promise<Result>((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', () => controller.abort(signal.reason), { signal: ended.signal });
      controller.signal.addEventListener('abort', () => reject(controller.signal.reason));
      publish({ kind, name, cancel });
      // Start in a microtask, after the command that requested the job has returned.
      Promise.resolve()
        .then(() => (controller.signal.aborted ? Promise.reject(controller.signal.reason) : work(job)))
        .then(resolve, reject);
    }).finally(() => {
      ended.abort();
      publish();
    });
  }

  /** Starts the jobs that are needed and missing, and aborts those that are obsolete. */
  sync(needs: readonly Need[]): void {
    this.needs = needs;
    clearTimeout(this.graceTimer);
    for (const [kind, { need, controller, startedAt }] of this.slots) {
      const next = needs.find((each) => each.kind === kind);
      if (next && shallow(next.key, need.key)) continue;
      const grace = next && startedAt !== undefined ? startedAt + (need.grace ?? 0) - performance.now() : 0;
      if (grace > 0) this.graceTimer = setTimeout(() => this.sync(this.needs), grace);
      else {
        this.slots.delete(kind);
        controller.abort();
      }
    }
    for (const need of needs) if (!this.slots.has(need.kind)) this.start(need);
  }

  dispose(): void {
    this.sync([]);
    for (const { cancel } of this.running.values()) cancel();
  }

  private start(need: Need): void {
    const slot: Slot = { need, controller: new AbortController(), startedAt: performance.now() };
    this.slots.set(need.kind, slot);
    const work = async (job: Job): Promise<void> => {
      try {
        await need.run(job);
      } finally {
        // Sync before the job leaves the list, so that the session never looks settled between two jobs.
        slot.startedAt = undefined;
        if (need.grace) this.sync(this.needs);
      }
    };
    this.run(need.kind, work, { controller: slot.controller }).catch((error: unknown) => {
      if (!isCancellation(error)) this.listener.onFailure(error);
    });
  }
}

export interface RunOptions extends Partial<Pick<Job, 'signal' | 'onProgress'>> {
  name?: string;
  controller?: AbortController;
}

/** Whether the picture has to wait for this job to be final. */
export const holdsUpPicture = ({ kind }: JobStatus): boolean => PRIORITIES[KINDS[kind]] > PRIORITIES.export;
