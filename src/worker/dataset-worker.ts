import { proxy, type Remote, wrap } from 'comlink';
import type { BuiltField, OnProgress } from '../bricks/build-volume';
import type { Budget } from '../bricks/plan';
import type { Description, datasetReader, Input } from './dataset-reader';

export type { Description, Input };

export interface Task {
  signal: AbortSignal;
  onProgress: OnProgress;
}

type Reader = Remote<typeof datasetReader>;

/** The page's end of a worker. After a cancelled task or a crash, the next task opens the dataset again. */
export class DatasetWorker {
  private running?: { worker: Worker; reader: Reader };

  constructor(
    readonly input: Input,
    private readonly name: string,
    private wanted?: string,
  ) {}

  async open(task: Task): Promise<Description> {
    const description = await this.run(task, (reader) =>
      reader.open(this.input, this.name, this.wanted, proxy(task.onProgress)),
    ).catch((error: unknown) => {
      this.close();
      throw error;
    });
    this.wanted = description.path;
    return description;
  }

  async build(field: string, budget: Budget, task: Task): Promise<BuiltField> {
    if (!this.running) await this.open(task);
    return this.run(task, (reader) => reader.build(field, budget, proxy(task.onProgress)));
  }

  close(): void {
    this.running?.worker.terminate();
    this.running = undefined;
  }

  private run<Result>({ signal }: Task, call: (reader: Reader) => Promise<Result>): Promise<Result> {
    if (signal.aborted) return Promise.reject(signal.reason);
    if (!this.running) {
      const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
      this.running = { worker, reader: wrap(worker) };
    }
    const { worker, reader } = this.running;
    const listening = new AbortController();
    return new Promise<Result>((resolve, reject) => {
      const stop = (reason: unknown): void => {
        this.close();
        reject(reason);
      };
      const crash = `${this.name}: The reader stopped or could not start. Check the connection to this site and open the file again.`;
      signal.addEventListener('abort', () => stop(signal.reason), { signal: listening.signal });
      worker.addEventListener('error', () => stop(new Error(crash)), { signal: listening.signal });
      call(reader).then(resolve, reject);
    }).finally(() => listening.abort());
  }
}
