import type { Brick } from '../bricks/brick';
import { runsOf } from '../bricks/cache/batches';
import { type Families, isIntact } from '../bricks/cache/brick-cache';
import { type Choice, chooseBricks, type Demand, type WantedFamily } from '../bricks/cache/choose-bricks';
import type { Encoding } from '../bricks/encoding';
import { CACHE_SHARE, type Family } from '../bricks/layout';
import { volumeOf } from '../bricks/volume';
import type { Display } from '../render/frame/display';
import type { Job } from '../worker/protocol';
import type { OpenDataset } from './data-source';
import type { FieldStream } from './field-stream';
import type { Loaded, LoadedColor, LoadedField } from './state';

const TOP_LEVEL: Demand = { urgency: () => 0, bytes: 0 };
const EVERYTHING: Demand = { urgency: () => 1, bytes: Number.POSITIVE_INFINITY };

/** Brings the bricks of a field, and of a colour field if there is one, from the cache or from their source. */
export class BrickLoader {
  /** What is chosen or has just arrived. It outlasts the cache's limit, so that two sessions cannot starve each other. */
  private held: Map<string, readonly Brick[]>;
  private bricksRead = 0;
  /** Those of the latest choice. */
  private encodings: Encoding[] = [];

  constructor(
    private readonly dataset: OpenDataset,
    private readonly streams: readonly FieldStream[],
    held?: Families,
  ) {
    this.held = new Map(held);
  }

  /** Without a demand: what the first picture needs. A draft has only its top level. */
  choose(demand?: Demand): Choice {
    const { streams, held } = this;
    const [{ layout }] = streams;
    const { cache } = this.dataset.source;
    const find = (key: string): readonly Brick[] | undefined => {
      const own = held.get(key);
      return own && isIntact(own) ? own : cache.peek(key);
    };
    const choice = chooseBricks(
      layout,
      streams.map((stream) => (family: Family) => find(stream.keyOf(family))),
      layout.isWhole ? EVERYTHING : !demand || streams.some(({ isDraft }) => isDraft) ? TOP_LEVEL : demand,
    );
    this.held = new Map();
    this.encodings = streams.map(({ encoding }) => encoding);
    // The coarse ones last, so that they stay longest.
    for (const family of choice.chosen.toReversed()) {
      for (const stream of streams) {
        const key = stream.keyOf(family);
        const bricks = find(key);
        if (bricks) this.keep(key, bricks);
      }
    }
    return choice;
  }

  /** Reads all that the first picture needs. */
  async readFirst(job: Job): Promise<Choice> {
    for (;;) {
      const choice = this.choose();
      const field = this.streams.findIndex(({ awaitsTopLevel }) => awaitsTopLevel);
      if (choice.missing.length > 0) await this.read(choice.missing, job);
      else if (field >= 0)
        await this.streams[field].completeFirstSummary(this.dataset.bricks, choice.fields[field], job);
      else return choice;
    }
  }

  /** Reads what the latest choice lacks. If one batch fails, no more are started. What has arrived stays. */
  async read(missing: readonly WantedFamily[], job: Job): Promise<void> {
    const { streams, dataset } = this;
    const [{ layout, fieldSummary }] = streams;
    const total = missing.reduce(
      (sum, { count, lackedBy }) => sum + count * lackedBy.length,
      this.bricksRead,
    );
    const runs = streams.flatMap((stream, field) =>
      runsOf(
        layout,
        missing.filter(({ lackedBy }) => lackedBy.includes(field)),
      ).map((batches) => ({ stream, field, batches })),
    );
    runs.sort((a, b) => a.batches[0][0].level - b.batches[0][0].level);
    const { encodings } = this;
    const failure = new AbortController();
    dataset.source.cache.pin(failure, { has: (key) => this.held.has(key) });
    const batchJob = { ...job, signal: AbortSignal.any([job.signal, failure.signal]), onProgress() {} };
    const work = async (_: unknown, lane: number): Promise<void> => {
      for (let run = runs.shift(); run; run = runs.shift()) {
        for (const batch of run.batches) {
          // After a change of the encoding, the parents no longer fit, and the next round starts from the top.
          if (run.stream.encoding !== encodings[run.field]) return;
          const { field } = run;
          const families = batch.map(({ level, at, parents }) => ({
            level,
            at,
            parentValues: parents[field]?.values,
          }));
          for (const [key, bricks] of await run.stream.read(dataset.bricks, families, lane, batchJob))
            this.keep(key, bricks);
          dataset.source.cache.trim(CACHE_SHARE * layout.budget.bytes);
          this.bricksRead += batch.reduce((sum, { count }) => sum + count, 0);
          job.onProgress({
            phase: 'reading',
            subject: fieldSummary.field,
            fraction: this.bricksRead / total,
          });
        }
      }
    };
    job.onProgress({ phase: 'reading', subject: fieldSummary.field, fraction: this.bricksRead / total });
    await Promise.all(Array.from({ length: dataset.bricks.lanes }, work)).finally(() => {
      failure.abort();
      dataset.source.cache.pin(failure, undefined);
    });
  }

  /** The choice must be the latest, and have its top level. */
  loaded({ fields, parents }: Choice): LoadedField & { color?: LoadedColor } {
    const [field, color] = this.streams.map((stream, n) => {
      const { fieldSummary, notes, encoding } = stream;
      return { stream, fieldSummary, notes, layer: { encoding, bricks: fields[n] } };
    });
    const { layer, ...rest } = field;
    return {
      ...rest,
      volume: volumeOf(field.stream.layout, layer, parents),
      families: new Map(this.held),
      color,
    };
  }

  private keep(key: string, bricks: readonly Brick[]): void {
    this.held.set(key, bricks);
    this.dataset.source.cache.put(key, bricks, bricks[0]?.level > 0 && !this.streams[0].layout.isWhole);
  }
}

/** Sends bricks to the GPU ahead of their scene. */
export async function uploadBricks(
  display: Display,
  { dataset, volume, color, families }: Loaded,
  { signal }: Job,
): Promise<void> {
  const holder = {};
  dataset.source.cache.pin(holder, families);
  await display
    .upload(volume, color?.layer, signal)
    .finally(() => dataset.source.cache.pin(holder, undefined));
  signal.throwIfAborted();
}
