import { type Remote, wrap } from 'comlink';
import type { datasetReader, Input } from './dataset-reader';

export type Reader = Remote<typeof datasetReader>;

/** A web worker for one selection of files. It starts when first asked, and again after it was stopped. */
export class ReaderThread {
  /** Tells whether what the worker was given earlier is still there. */
  timesStopped = 0;
  private running?: { worker: Worker; reader: Reader };
  private readonly waiting = new Set<(reason: unknown) => void>();

  constructor(
    readonly input: Input,
    private readonly name: string,
  ) {}

  /** Reading is synchronous, so the signal stops the worker. */
  run<Answer>(question: (reader: Reader) => Promise<Answer>, signal?: AbortSignal): Promise<Answer> {
    if (signal?.aborted) return Promise.reject(signal.reason);
    this.running ??= this.start();
    const { reader } = this.running;
    const cancel = (): void => this.stop(signal?.reason);
    return new Promise<Answer>((resolve, reject) => {
      this.waiting.add(reject);
      signal?.addEventListener('abort', cancel);
      question(reader)
        .finally(() => this.waiting.delete(reject))
        .then(resolve, reject);
    }).finally(() => signal?.removeEventListener('abort', cancel));
  }

  dropQuestions(reason: unknown): void {
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }

  stop(reason: unknown = new DOMException(`${this.name}: It is no longer open.`, 'AbortError')): void {
    this.running?.worker.terminate();
    this.running = undefined;
    this.timesStopped++;
    this.dropQuestions(reason);
  }

  private start(): { worker: Worker; reader: Reader } {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    const crash =
      'The reader stopped or could not start. Check the connection to this site and open the file again.';
    worker.addEventListener('error', () => this.stop(new Error(`${this.name}: ${crash}`)));
    return { worker, reader: wrap(worker) };
  }
}
