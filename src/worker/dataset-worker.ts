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

interface Running {
  worker: Worker;
  reader: Reader;
  waiting: Set<(reason: unknown) => void>;
}

const QUIETLY: Task = { signal: new AbortController().signal, onProgress() {} };

/** The page's end of a worker. After a cancelled task or a crash, the next task opens the dataset again. */
export class DatasetWorker {
  private running?: Running;
  private opening?: Promise<Description>;
  private closed = false;

  constructor(
    readonly input: Input,
    private readonly name: string,
    private wanted?: string,
  ) {}

  open(task: Task): Promise<Description> {
    this.opening = this.run(task, (reader) =>
      reader.open(this.input, this.name, this.wanted, proxy(task.onProgress)),
    ).then(
      (description) => {
        this.wanted = description.path;
        return description;
      },
      (error: unknown) => {
        this.stop(error);
        throw error;
      },
    );
    return this.opening;
  }

  /** Questions are answered one at a time. Cancelling one ends the worker, so that those in line fail too. */
  async ask<Answer>(question: (reader: Reader) => Promise<Answer>, task: Task = QUIETLY): Promise<Answer> {
    if (this.closed) throw new Error(`${this.name}: It is no longer open.`);
    this.opening ??= this.open(task);
    await this.opening;
    return this.run(task, question);
  }

  build(field: string, budget: Budget, task: Task): Promise<BuiltField> {
    return this.ask((reader) => reader.build(field, budget, proxy(task.onProgress)), task);
  }

  close(): void {
    this.closed = true;
    this.stop(new DOMException(`${this.name}: It is no longer open.`, 'AbortError'));
  }

  private stop(reason: unknown): void {
    this.running?.worker.terminate();
    for (const reject of this.running?.waiting ?? []) reject(reason);
    this.running = undefined;
    this.opening = undefined;
  }

  private start(): Running {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    const crash =
      'The reader stopped or could not start. Check the connection to this site and open the file again.';
    worker.addEventListener('error', () => this.stop(new Error(`${this.name}: ${crash}`)));
    return { worker, reader: wrap(worker), waiting: new Set() };
  }

  private run<Answer>({ signal }: Task, question: (reader: Reader) => Promise<Answer>): Promise<Answer> {
    if (signal.aborted) return Promise.reject(signal.reason);
    this.running ??= this.start();
    const { reader, waiting } = this.running;
    const cancel = (): void => this.stop(signal.reason);
    return new Promise<Answer>((resolve, reject) => {
      waiting.add(reject);
      signal.addEventListener('abort', cancel);
      question(reader)
        .finally(() => waiting.delete(reject))
        .then(resolve, reject);
    }).finally(() => signal.removeEventListener('abort', cancel));
  }
}
