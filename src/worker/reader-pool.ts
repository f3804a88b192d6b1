import type { BrickBatch } from '../bricks/brick';
import type { Budget } from '../bricks/layout';
import type { PassResult } from '../bricks/pass/kept-pass';
import type { OnProgress } from '../io/progress';
import type { BrickSource, Measurement } from './brick-source';
import type { ArgumentsOf, DatasetDescription, Method, ResultOf } from './methods';
import type { BrickRequest, FieldRequest, PassRequest, Survey } from './output-bricks';
import { cancellation, hasCode, type Job } from './protocol';
import type { ReaderClient } from './reader-client';

/** Each reader holds the whole hierarchy. */
const MAX_PATCHES = 300_000;
/** More shards than readers even out their loads, and a pass that is stopped keeps those that it has finished. */
const SHARDS_FOR_A_READER = 4;
const CELLS_OF_A_SHARD = 2 ** 24;
const MAX_SHARDS = 256;

/** How many readers an output is worth. One from an archive stays with one, or each would unpack it. */
export function readersFor({ isSmall, unpacked, summary }: DatasetDescription, most: number): number {
  const patches = summary.levels.reduce((sum, level) => sum + level.patches, 0);
  return isSmall || unpacked || patches > MAX_PATCHES ? 1 : Math.max(1, most);
}

export interface PoolOptions {
  /** The output's path and name. */
  output: string;
  name: string;
  cells: number;
  size: number;
  /** The reader that has the output open. It stays the caller's. */
  first: ReaderClient;
  startReader(): ReaderClient;
  stopReader(reader: ReaderClient): void;
}

/** Readers that have the same output open, each started when it is first needed. */
export class ReaderPool implements BrickSource {
  private size: number;
  private readonly helpers = new Map<number, ReaderClient>();
  /** Fields whose means could not be kept, and so are known to the first reader alone. */
  private readonly unshared = new Set<string>();
  private isDisposed = false;

  constructor(private readonly options: PoolOptions) {
    this.size = options.size;
  }

  get lanes(): number {
    return this.size;
  }

  survey(request: FieldRequest, budget: Budget, job: Job): Promise<Survey> {
    return this.request(0, 'survey', [request, budget], job);
  }

  async pass(request: PassRequest, job: Job): Promise<PassResult> {
    const isShared = await this.request(0, 'needsShards', [request], job);
    const count = Math.max(
      SHARDS_FOR_A_READER * this.size,
      Math.min(MAX_SHARDS, Math.ceil(this.options.cells / CELLS_OF_A_SHARD)),
    );
    const isMerged = isShared && (await this.runShards(request, [...Array(count).keys()], count, job));
    // After the shards, the merge is too short for a progress bar of its own.
    const result = await this.request(
      0,
      'finishPass',
      [request],
      isMerged ? { ...job, onProgress() {} } : job,
    );
    if (!result.isKept) this.unshared.add(`${request.lastLevel} ${request.field}`);
    return result;
  }

  bricks(request: BrickRequest, lane: number, job: Job): Promise<BrickBatch> {
    return this.request(this.laneFor(request, lane), 'bricks', [request], job);
  }

  /** The bricks as a compressed message. */
  packedBricks(request: BrickRequest, lane: number, job: Job): Promise<Uint8Array> {
    return this.request(this.laneFor(request, lane), 'packedBricks', [request], job);
  }

  measure<Name extends Measurement>(
    method: Name,
    args: ArgumentsOf<Name>,
    job: Job,
  ): Promise<ResultOf<Name>> {
    return this.request(0, method, args, job);
  }

  dispose(): void {
    this.isDisposed = true;
    this.stopHelpers();
  }

  private laneFor({ isDraft, meansUpTo, field }: BrickRequest, lane: number): number {
    return isDraft || this.unshared.has(`${meansUpTo} ${field}`) ? 0 : lane % this.size;
  }

  /** Does these shards of `count`. Resolves to whether all of them are kept. */
  async runShards(
    request: PassRequest,
    indices: readonly number[],
    count: number,
    job: Job,
  ): Promise<boolean> {
    const failure = new AbortController();
    const signal = AbortSignal.any([job.signal, failure.signal]);
    const done = new Float64Array(indices.length);
    let [next, areKept] = [0, true];
    const work = async (_: unknown, lane: number): Promise<void> => {
      while (next < indices.length && areKept) {
        const n = next++;
        const index = indices[n];
        const onProgress: OnProgress = ({ phase, subject, fraction = 0 }) => {
          // A helper that opens the output reports progress on that too.
          if (phase !== 'averaging') return;
          done[n] = fraction / indices.length;
          job.onProgress({ phase, subject, fraction: done.reduce((a, b) => a + b) });
        };
        const isKept = await this.request(lane, 'passShard', [request, { index, count }], {
          ...job,
          signal,
          onProgress,
        });
        onProgress({ phase: 'averaging', subject: request.field, fraction: 1 });
        // The merge would have to do such shards again.
        areKept &&= isKept;
      }
    };
    await Promise.all(Array.from({ length: this.size }, work)).finally(() => failure.abort());
    return areKept;
  }

  private stopHelpers(): void {
    for (const helper of this.helpers.values()) this.options.stopReader(helper);
    this.helpers.clear();
    this.size = 1;
  }

  /** After a crash or a lack of memory the helpers are stopped, and the first reader tries again, with empty caches. */
  private async request<Name extends Method>(
    lane: number,
    method: Name,
    args: ArgumentsOf<Name>,
    job: Job,
  ): Promise<ResultOf<Name>> {
    const { output, name, first, startReader } = this.options;
    // The first reader may have moved on to another output.
    if (this.isDisposed) throw cancellation(name);
    const isHelper = lane > 0 && lane < this.size;
    if (isHelper && !this.helpers.has(lane)) this.helpers.set(lane, startReader());
    const reader = this.helpers.get(lane) ?? first;
    try {
      return await reader.request(method, args, { ...job, output, name });
    } catch (error) {
      // The helpers may have been stopped for another request.
      const isHelpersFault = isHelper && (hasCode(error, 'crash') || this.size === 1);
      if (job.signal.aborted || this.isDisposed || !(isHelpersFault || hasCode(error, 'memory'))) throw error;
      this.stopHelpers();
      if (hasCode(error, 'memory')) first.restart();
      return first.request(method, args, { ...job, output, name });
    }
  }
}
