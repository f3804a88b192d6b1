import PQueue from 'p-queue';
import { openDataset } from '../formats/open';
import { nextTask } from '../io/delay';
import { type FileSet, withReadsRecorded } from '../io/file-set';
import { hdf5Of } from '../io/hdf5/library';
import type { OnProgress, Steps } from '../io/progress';
import { jobErrorOf } from './errors';
import type { OutputContext } from './methods';
import { OUTPUT_METHODS, SELECTION_METHODS } from './methods';
import { OutputBricks } from './output-bricks';
import { passOriginOf } from './pass-origin';
import type { Connect, Job, Notice, Outcome, RequestHeader, SourceInput } from './protocol';

/** How long a request may wait behind the steps of another. */
const SLICE_MILLISECONDS = 25;
/** Each report is a message, and readers make one for every patch. */
const REPORT_MILLISECONDS = 80;
/** Three rows of nine patches of 64³ cells in float64, which the ghost cells of the middle row reach. */
const PATCH_BYTES = 56 * 2 ** 20;

function throttled(onProgress: OnProgress): OnProgress {
  let due = 0;
  return (progress) => {
    if (progress.fraction !== undefined && performance.now() < due) return;
    due = performance.now() + REPORT_MILLISECONDS;
    onProgress(progress);
  };
}

const isSteps = (value: unknown): value is Steps<unknown> =>
  Object.prototype.toString.call(value) === '[object Generator]';

/** Answers requests about one selection of files, and keeps one of its outputs open. It runs in a worker, or in Node. */
export class Reader {
  private input?: SourceInput;
  private files?: Promise<FileSet>;
  private open?: { names: (string | undefined)[]; context: Promise<Omit<OutputContext, 'job'>> };
  /** The files that have been read for the open output. */
  private readonly read = new Set<string>();
  private readonly slices = new PQueue({ concurrency: 1 });
  private readonly running = new Map<number, AbortController>();

  constructor(
    private readonly filesOf: (input: SourceInput) => FileSet | Promise<FileSet>,
    private readonly notify: (notice: Notice) => void,
  ) {}

  async call(method: string, header: RequestHeader, args: unknown[]): Promise<Outcome> {
    const { id, priority, output } = header;
    const controller = new AbortController();
    const onProgress = throttled((progress) => this.notify({ requestId: id, progress }));
    const job = { signal: controller.signal, onProgress, priority };
    this.running.set(id, controller);
    this.input ??= header.input;
    let { name } = header;
    try {
      const files = await this.selection();
      if (Object.hasOwn(SELECTION_METHODS, method))
        return {
          value: await Reflect.apply(Reflect.get(SELECTION_METHODS, method), undefined, [{ files }, ...args]),
        };
      const context = await this.contextOf(files, output, onProgress);
      ({ name } = context.dataset);
      await hdf5Of(files.context).restarted();
      controller.signal.throwIfAborted();
      const value = await Reflect.apply(Reflect.get(OUTPUT_METHODS, method), undefined, [
        { ...context, job },
        ...args,
      ]);
      return {
        value: isSteps(value) ? await this.inSlices(value, files, job) : value,
      };
    } catch (error) {
      const { code, message } = jobErrorOf(error, name);
      return { code, message };
    } finally {
      this.running.delete(id);
    }
  }

  /** The request ends at its next step. */
  cancel(id: number): void {
    this.running.get(id)?.abort();
  }

  private selection(): Promise<FileSet> {
    this.files ??= (async () =>
      withReadsRecorded(await this.filesOf(this.input as SourceInput), this.read))().catch(
      (error: unknown) => {
        this.files = undefined;
        throw error;
      },
    );
    return this.files;
  }

  private contextOf(
    files: FileSet,
    output: string | undefined,
    onProgress: OnProgress,
  ): Promise<Omit<OutputContext, 'job'>> {
    if (this.open?.names.includes(output)) return this.open.context;
    const names = [output];
    this.read.clear();
    const context = openDataset(files, output, onProgress).then(
      (opened) => {
        names.push(opened.path);
        const { context } = files;
        const builder = new OutputBricks(opened.dataset, {
          isRemote: files.isRemote === true,
          origin: passOriginOf(files, opened, this.read),
          cacheFolder: async () => context.host.cacheFolder?.(context),
          patchBytes: context.host.patchBytes ?? PATCH_BYTES,
        });
        return { ...opened, files, builder };
      },
      (error: unknown) => {
        names.length = 0;
        throw error;
      },
    );
    this.open = { names, context };
    return context;
  }

  private inSlices<Result>(
    steps: Steps<Result>,
    files: FileSet,
    { signal, onProgress, priority }: Job,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      let hasBegun = false;
      const slice = async (): Promise<void> => {
        // Another request may have met a damaged file.
        await hdf5Of(files.context).restarted();
        // Thrown inside the steps, so that they clean up, which they can only once they have begun.
        if (signal.aborted && (hasBegun || !steps.next().done)) steps.throw(signal.reason);
        hasBegun = true;
        signal.throwIfAborted();
        for (const end = performance.now() + SLICE_MILLISECONDS; ; ) {
          const step = steps.next();
          if (step.done) return resolve(step.value);
          if (performance.now() < end) continue;
          onProgress(step.value);
          break;
        }
        // Queued before this slice ends, or a less urgent request would get the next one.
        enqueue();
        await nextTask();
      };
      const enqueue = (): void => void this.slices.add(slice, { priority }).catch(reject);
      enqueue();
    });
  }
}

/** Connects to a reader on the client's own thread. */
export function connectLocally(filesOf: (input: SourceInput) => FileSet | Promise<FileSet>): Connect {
  return ({ onNotice }) => {
    const reader = new Reader(filesOf, onNotice);
    return {
      call: (method, header, args) => reader.call(method, header, args),
      cancel: (id) => reader.cancel(id),
      close() {},
    };
  };
}
