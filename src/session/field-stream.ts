import { type Vec3, vec3 } from '../amr/vec3';
import { type FieldSummary, withExtremes } from '../analysis/field-summary';
import type { Brick, BrickShape, ValueRange } from '../bricks/brick';
import type { FamilyRequest } from '../bricks/build/brick-builder';
import { blockKey } from '../bricks/build/level-reader';
import { describeField } from '../bricks/build/small-output';
import { type Encoding, encodingFor, suits } from '../bricks/encoding';
import type { BrickLayout, Family } from '../bricks/layout';
import type { PassResult } from '../bricks/pass/kept-pass';
import type { OnProgress } from '../io/progress';
import type { BrickSource } from '../worker/brick-source';
import type { FieldRequest, Survey } from '../worker/output-bricks';
import type { Job } from '../worker/protocol';

interface SharedPass {
  result: Promise<void>;
  controller: AbortController;
  listeners: Set<OnProgress>;
}

/** So many of the top level's highest bricks are searched for the maximum. */
const SEEDS = 3;

/** It may be a ghost cell, which lies just beside the brick. */
function highestCell({ cells, ghost, padded }: BrickShape, { at, values, high }: Brick): Vec3 {
  const n = Math.max(0, values.indexOf(high));
  const inBrick = [
    n % padded[0],
    Math.floor(n / padded[0]) % padded[1],
    Math.floor(n / (padded[0] * padded[1])),
  ];
  return vec3((axis) => Math.max(0, at[axis] * cells[axis] + inBrick[axis] - ghost[axis]));
}

/** What is known of one field of one output, which grows as it is read. Sessions share it, and its cached bricks. */
export class FieldStream {
  readonly layout: BrickLayout;
  /** The summary that the first picture was made with. Its look stays with this one, so the colours never jump. */
  firstSummary: FieldSummary;
  fieldSummary: FieldSummary;
  notes: string[];
  encoding: Encoding;
  /** The user has stopped the pass for the statistics, or it has failed. */
  skipsStatistics = false;
  private hasFirstPicture = false;
  private hasMeans: boolean;
  private ranges?: Pick<PassResult, 'blockSides' | 'firstLevel'> & { byBlock: Map<string, ValueRange> };
  private readonly passes = new Map<number, SharedPass>();
  private prefix = '';

  /** `key` tells it from all other streams of its source. */
  private constructor(
    private readonly key: string,
    private readonly request: FieldRequest,
    private readonly survey: Survey,
    fieldSummary: FieldSummary,
  ) {
    this.layout = survey.layout;
    this.firstSummary = fieldSummary;
    this.fieldSummary = fieldSummary;
    this.notes = describeField(survey, fieldSummary);
    this.encoding = encodingFor(fieldSummary);
    this.hasMeans = survey.meansUpTo === undefined;
    this.update(fieldSummary);
  }

  /** Resolves once the top level can be built, or a draft of it. */
  static async open(
    key: string,
    request: FieldRequest,
    survey: Survey,
    source: BrickSource,
    job: Job,
  ): Promise<FieldStream> {
    const { meansUpTo: lastLevel, hasDraft } = survey;
    const passed =
      lastLevel === undefined || hasDraft
        ? undefined
        : await source.pass({ ...request, lastLevel, keepsMeans: true }, job);
    const stream = new FieldStream(
      key,
      request,
      survey,
      survey.fieldSummary ?? (passed as PassResult).fieldSummary,
    );
    if (passed) stream.adopt(passed, lastLevel as number);
    return stream;
  }

  /** Only a draft of the top level can be built, until `readMeans` is done. */
  get isDraft(): boolean {
    return !this.hasMeans;
  }

  get lacksStatistics(): boolean {
    return this.fieldSummary.provisional === true && this.survey.allowsStatistics && !this.skipsStatistics;
  }

  /** Whether the top level has yet to tell where the maximum may be. */
  get awaitsTopLevel(): boolean {
    return !this.hasFirstPicture && this.fieldSummary.provisional === true;
  }

  /** A sample misses small cores, and they would all get the last colour. The top level shows where they are. */
  async completeFirstSummary(source: BrickSource, top: readonly Brick[], job: Job): Promise<void> {
    const { shape, baseLevels } = this.layout;
    const seeds = top
      .toSorted((a, b) => b.high - a.high)
      .slice(0, SEEDS)
      .map((brick) => ({ level: -baseLevels || 0, cell: highestCell(shape, brick) }));
    const found = await source.measure('seekMaximum', [this.request, this.survey.trustsMeans, seeds], job);
    if (!this.awaitsTopLevel) return;
    this.update(withExtremes(this.fieldSummary, found));
    [this.firstSummary, this.hasFirstPicture] = [this.fieldSummary, true];
  }

  /** Bricks of another encoding, or of a draft, have other keys. */
  keyOf({ level, at }: Pick<Family, 'level' | 'at'>): string {
    return this.prefix + blockKey(level, at);
  }

  /** The range of the values on the finer levels under a brick, if a pass has found it or the file states it. */
  rangeBeneath({ level, at, beneath }: Brick): ValueRange | undefined {
    if (!this.ranges) return beneath;
    const { blockSides, firstLevel, byBlock } = this.ranges;
    const { baseLevels, shape } = this.layout;
    const sides: Vec3 = blockSides[level - baseLevels - firstLevel];
    if (sides.some((side, axis) => side < shape.cells[axis])) return undefined;
    return byBlock.get(
      blockKey(
        level - baseLevels,
        vec3((axis) => Math.floor((at[axis] * shape.cells[axis]) / sides[axis])),
      ),
    );
  }

  async read(
    source: BrickSource,
    families: FamilyRequest[],
    lane: number,
    job: Job,
  ): Promise<[key: string, Brick[]][]> {
    const { request, survey, encoding, isDraft, fieldSummary } = this;
    const { trustsMeans, trustsRanges, meansUpTo, layout } = survey;
    const keys = families.map((family) => this.keyOf(family));
    const { min, max } = fieldSummary;
    const batch = await source.bricks(
      {
        ...request,
        trustsMeans,
        trustsRanges,
        meansUpTo,
        budget: layout.budget,
        encoding,
        isDraft,
        families,
        min,
        max,
      },
      lane,
      job,
    );
    if (this.fieldSummary.provisional) this.update(withExtremes(this.fieldSummary, batch.extremes));
    return batch.families.map((bricks, n) => [keys[n], bricks]);
  }

  async readMeans(source: BrickSource, job: Job): Promise<void> {
    if (this.isDraft) await this.pass(source, this.survey.meansUpTo as number, job);
  }

  async readStatistics(source: BrickSource, job: Job): Promise<void> {
    await this.readMeans(source, job);
    if (this.lacksStatistics) await this.pass(source, this.lastLevel, job);
  }

  private get lastLevel(): number {
    return this.layout.levels.length - 1 - this.layout.baseLevels;
  }

  /** Sessions that need the same pass share it. It ends when the last of them stops waiting. */
  private async pass(
    source: BrickSource,
    lastLevel: number,
    { signal, onProgress, priority }: Job,
  ): Promise<void> {
    signal.throwIfAborted();
    const shared = this.passes.get(lastLevel) ?? this.startPass(source, lastLevel, priority);
    const leave = (): void => {
      shared.listeners.delete(onProgress);
      if (shared.listeners.size > 0) return;
      shared.controller.abort();
      if (this.passes.get(lastLevel) === shared) this.passes.delete(lastLevel);
    };
    shared.listeners.add(onProgress);
    signal.addEventListener('abort', leave);
    await shared.result.finally(() => {
      signal.removeEventListener('abort', leave);
      leave();
    });
    signal.throwIfAborted();
  }

  private startPass(source: BrickSource, lastLevel: number, priority: number): SharedPass {
    const [controller, listeners] = [new AbortController(), new Set<OnProgress>()];
    const onProgress: OnProgress = (progress) => {
      for (const listener of listeners) listener(progress);
    };
    const result = source
      .pass(
        { ...this.request, lastLevel, keepsMeans: lastLevel === this.survey.meansUpTo },
        { signal: controller.signal, onProgress, priority },
      )
      .then((passed) => this.adopt(passed, lastLevel));
    const shared = { result, controller, listeners };
    this.passes.set(lastLevel, shared);
    return shared;
  }

  private adopt({ fieldSummary, ranges, blockSides, firstLevel }: PassResult, lastLevel: number): void {
    this.hasMeans ||= lastLevel === this.survey.meansUpTo;
    if (lastLevel < this.lastLevel) {
      this.update(this.fieldSummary);
      return;
    }
    this.ranges = { blockSides, firstLevel, byBlock: new Map(ranges) };
    this.notes = describeField(this.survey, fieldSummary);
    this.update(fieldSummary);
  }

  private update(fieldSummary: FieldSummary): void {
    this.fieldSummary = fieldSummary;
    if (!suits(this.encoding, fieldSummary)) this.encoding = encodingFor(fieldSummary);
    this.prefix = `${this.key} ${this.encoding.offset} ${this.encoding.scale} ${this.isDraft ? 'draft ' : ''}`;
  }
}
