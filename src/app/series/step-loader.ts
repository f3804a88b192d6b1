import type { BuiltField } from '../../bricks/build-volume';
import type { BuiltLayer } from '../../bricks/color-layer';
import { DatasetWorker } from '../../worker/dataset-worker';
import { ReaderThread } from '../../worker/reader-thread';
import { buildColor } from '../opening/color-field';
import { buildFirstField, datasetOf, whyUndrawn } from '../opening/open-input';
import { readParticles } from '../particles/follow-particles';
import type { OpenDataset, Shown } from '../store';
import type { Step } from './outputs';

export interface LoadedStep {
  dataset: OpenDataset;
  /** Of another field if the output lacks the one that it was loaded for. */
  built: BuiltField & { color?: BuiltLayer };
}

/** A read that is no longer wanted may finish within this time, since a new worker is not free either. */
const PATIENCE_MILLISECONDS = 1000;

/** The second worker of a series, and the one step that it holds ready. */
export class StepLoader {
  private thread: ReaderThread;
  private held?: { path: string; field: string; worker: DatasetWorker; loaded: Promise<LoadedStep> };
  private reading?: { path: string; controller: AbortController };
  private impatience?: ReturnType<typeof setTimeout>;
  private readonly unpacked: boolean;

  constructor({ worker, summary, unpacked }: OpenDataset) {
    this.thread = new ReaderThread(worker.input, summary.name);
    this.unpacked = unpacked;
  }

  timeOf({ path, name }: Step): Promise<Pick<Step, 'time' | 'redshift'>> {
    return this.thread.run((reader) => reader.timeOf(this.thread.input, name, path));
  }

  holds(step: Step, field: string): boolean {
    return this.held?.path === step.path && this.held.field === field;
  }

  load(step: Step, field: string, shown: Shown): Promise<LoadedStep> {
    if (this.held && this.holds(step, field)) return this.held.loaded;
    this.forget();
    const worker = new DatasetWorker(this.thread, step.name, step.path);
    this.held = { path: step.path, field, worker, loaded: this.read(step, field, worker, shown) };
    return this.held.loaded;
  }

  /** Gives up a slow read of another step, unless an archive would have to be unpacked again. */
  hurryTo({ path }: Step): void {
    clearTimeout(this.impatience);
    const { reading } = this;
    if (!reading || reading.path === path || this.unpacked) return;
    this.impatience = setTimeout(() => {
      if (this.reading === reading) reading.controller.abort();
    }, PATIENCE_MILLISECONDS);
  }

  /** The held step is on screen now, and the worker of the one before it is free. */
  swapWith(before: DatasetWorker): void {
    this.held = undefined;
    this.thread = before.release();
  }

  forget(): void {
    this.held?.worker.release();
    this.held = undefined;
  }

  close(): void {
    this.forget();
    this.thread.stop();
  }

  private async read(
    { path }: Step,
    field: string,
    worker: DatasetWorker,
    shown: Shown,
  ): Promise<LoadedStep> {
    this.reading = { path, controller: new AbortController() };
    const task = { signal: this.reading.controller.signal, onProgress() {} };
    try {
      const description = await worker.open(task);
      const reason = whyUndrawn(description);
      if (reason) throw new Error(reason);
      const { sources, looks } = shown.dataset;
      const dataset = { ...datasetOf(description, worker, sources), looks };
      const built = await buildFirstField(dataset, field, task);
      // A failure of these two is told once the step is on screen, and does not cost it.
      const color = await buildColor(dataset, built.volume, shown.view.colorField, task).catch(
        () => undefined,
      );
      task.signal.throwIfAborted();
      await readParticles(dataset, shown.view)?.catch(() => {});
      return { dataset, built: { ...built, color } };
    } finally {
      this.reading = undefined;
    }
  }
}
