import { proxy } from 'comlink';
import type { BuiltField, OnProgress } from '../bricks/build-volume';
import type { BuiltLayer, Layout } from '../bricks/color-layer';
import type { Budget } from '../bricks/plan';
import type { Description, Input } from './dataset-reader';
import type { Reader, ReaderThread } from './reader-thread';

export type { Description, Input };

export interface Task {
  signal: AbortSignal;
  onProgress: OnProgress;
}

const QUIETLY: Task = { signal: new AbortController().signal, onProgress() {} };

/** One output in a worker. After a cancelled task or a crash, the next task opens it again. */
export class DatasetWorker {
  private opening?: { done: Promise<Description>; timesStopped: number };
  private closed?: DOMException;

  constructor(
    private readonly thread: ReaderThread,
    private readonly name: string,
    private wanted?: string,
  ) {}

  get input(): Input {
    return this.thread.input;
  }

  open({ signal, onProgress }: Task): Promise<Description> {
    const done = this.thread
      .run((reader) => reader.open(this.input, this.name, this.wanted, proxy(onProgress)), signal)
      .then(
        (description) => {
          this.wanted = description.path;
          return description;
        },
        (error: unknown) => {
          if (this.opening?.done === done) this.opening = undefined;
          throw error;
        },
      );
    this.opening = { done, timesStopped: this.thread.timesStopped };
    return done;
  }

  /** Questions are answered one at a time. Cancelling one ends the worker, so that those in line fail too. */
  async ask<Answer>(question: (reader: Reader) => Promise<Answer>, task: Task = QUIETLY): Promise<Answer> {
    if (this.closed) throw this.closed;
    await (this.opening?.timesStopped === this.thread.timesStopped ? this.opening.done : this.open(task));
    if (this.closed) throw this.closed;
    return this.thread.run(question, task.signal);
  }

  build(field: string, budget: Budget, task: Task): Promise<BuiltField> {
    return this.ask((reader) => reader.build(field, budget, proxy(task.onProgress)), task);
  }

  buildColor(field: string, layout: Layout, task: Task): Promise<BuiltLayer> {
    return this.ask((reader) => reader.buildColor(field, layout, proxy(task.onProgress)), task);
  }

  /** Closes the output, and leaves the worker running for another one. */
  release(): ReaderThread {
    if (!this.closed) {
      this.closed = new DOMException(`${this.name}: It is no longer open.`, 'AbortError');
      this.thread.dropQuestions(this.closed);
    }
    return this.thread;
  }

  close(): void {
    if (!this.closed) this.release().stop();
  }
}
