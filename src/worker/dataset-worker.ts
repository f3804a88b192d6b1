import { proxy, transfer } from 'comlink';
import type { BuiltField, OnProgress } from '../bricks/build-volume';
import type { BuiltLayer, Layout } from '../bricks/color-layer';
import { buffersOfShare, type FilledShare } from '../bricks/filled-share';
import type { Budget } from '../bricks/plan';
import type { Description, Input } from './dataset-reader';
import { isCrash, lacksMemory } from './faults';
import { type Reader, ReaderThread } from './reader-thread';
import { readShares, teamSize } from './team';

export type { Description, Input };

export interface Task {
  signal: AbortSignal;
  onProgress: OnProgress;
  /** Milliseconds that a cancelled question may take to end, before its worker is stopped. */
  patience?: number;
}

type Join<Built> = (reader: Reader, shares?: FilledShare[]) => Promise<Built>;

const QUIETLY: Task = { signal: new AbortController().signal, onProgress() {} };

/** The workers of a large output hold its coarsest level, which took long to read. */
const PATIENCE_MILLISECONDS = 3000;

/** One output in a worker. After a cancelled task or a crash, it is opened again. */
export class DatasetWorker {
  private opening?: { done: Promise<Description>; timesStopped: number };
  private closed?: DOMException;
  private size = 1;
  /** Set once a team has crashed or run out of memory. */
  private worksAlone = false;
  /** They read their shares of a large output beside this worker. */
  private helpers?: DatasetWorker[];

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
          this.size = this.worksAlone ? 1 : teamSize(description);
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
    try {
      return await this.askOnce(question, task);
    } catch (error) {
      if (isCrash(error)) return this.askOnce(question, task);
      throw error;
    }
  }

  async askOnce<Answer>(question: (reader: Reader) => Promise<Answer>, task: Task): Promise<Answer> {
    await this.thread.calmedDown;
    if (this.closed) throw this.closed;
    await (this.opening?.timesStopped === this.thread.timesStopped ? this.opening.done : this.open(task));
    if (this.closed) throw this.closed;
    return this.thread.run(question, task.signal, task.patience);
  }

  build(field: string, budget: Budget, task: Task): Promise<BuiltField> {
    return this.fromShares(field, budget, task, (reader, shares) =>
      reader.build(field, budget, proxy(task.onProgress), shares),
    );
  }

  buildColor(field: string, layout: Layout, task: Task): Promise<BuiltLayer> {
    return this.fromShares(field, layout.budget, task, (reader, shares) =>
      reader.buildColor(field, layout, proxy(task.onProgress), shares),
    );
  }

  /** After a crash or a lack of memory the helpers go, and the worker tries once more by itself, with empty caches. */
  private async fromShares<Built>(
    field: string,
    budget: Budget,
    task: Task,
    join: Join<Built>,
  ): Promise<Built> {
    try {
      return await this.withTeam(field, budget, task, join);
    } catch (error) {
      if (this.closed || !(isCrash(error) || lacksMemory(error))) throw error;
      for (const helper of this.helpers?.splice(0) ?? []) helper.close();
      [this.worksAlone, this.size] = [true, 1];
      if (lacksMemory(error)) this.thread.stop();
      return this.withTeam(field, budget, task, join);
    }
  }

  private async withTeam<Built>(
    field: string,
    budget: Budget,
    task: Task,
    join: Join<Built>,
  ): Promise<Built> {
    if (this.size === 1 && !budget.patches) return this.askOnce(join, task);
    if (this.closed) throw this.closed;
    this.helpers ??= Array.from(
      { length: this.size - 1 },
      () => new DatasetWorker(new ReaderThread(this.input, this.name), this.name, this.wanted),
    );
    const patient = { ...task, patience: PATIENCE_MILLISECONDS };
    const shares = await readShares([this, ...this.helpers], field, budget, patient);
    return this.askOnce((reader) => join(reader, transfer(shares, shares.flatMap(buffersOfShare))), patient);
  }

  /** Closes the output, and leaves the worker running for another one. */
  release(): ReaderThread {
    if (!this.closed) {
      this.closed = new DOMException(`${this.name}: It is no longer open.`, 'AbortError');
      this.thread.dropQuestions(this.closed);
      for (const helper of this.helpers ?? []) helper.close();
    }
    return this.thread;
  }

  close(): void {
    if (!this.closed) this.release().stop();
  }
}
