import { LRUCache } from 'lru-cache';
import type { Dataset } from '../amr/dataset';
import { withoutSolid } from '../amr/sampling/leaf-patches';
import { PatchCache } from '../amr/sampling/patch-cache';
import type { Extremes, FieldSummary } from '../analysis/field-summary';
import { gridHash } from '../analysis/fingerprint';
import type { BrickBatch } from '../bricks/brick';
import { BrickBuilder, type FamilyRequest } from '../bricks/build/brick-builder';
import { type CellSource, LARGE_PATCH_CELLS, LevelReader } from '../bricks/build/level-reader';
import { claimsMeans, isSmall, planLayout } from '../bricks/build/plan-layout';
import { blockAt, pyramidOf } from '../bricks/build/pyramid';
import { cacheForAll, summarizeField } from '../bricks/build/small-output';
import { holdsStatedRanges, statedRangeBeneath } from '../bricks/build/stated-ranges';
import type { Encoding } from '../bricks/encoding';
import type { BrickLayout, Budget } from '../bricks/layout';
import { draftOf, isDraftWorthwhile } from '../bricks/pass/draft';
import { holdsMeans, type Seed, sampleField, seekMaximum } from '../bricks/pass/field-sample';
import type { KeptPass, PassOrigin, PassScope } from '../bricks/pass/kept-pass';
import { withFormulas } from '../fields/with-formulas';
import type { CacheFolder } from '../io/cache-folder';
import { DataError } from '../io/data-error';
import { oncePer } from '../io/memoize';
import type { Steps } from '../io/progress';

export interface FieldRequest {
  field: string;
  /** Of the output as the page knows it. A reader that opened it later may have found another. */
  gridHash: string;
}

export interface PassRequest extends FieldRequest, PassScope {}

/** What is known of a field before any brick is built. */
export interface Survey {
  layout: BrickLayout;
  /** Exact for a small output, and else from a sample. Absent if the first picture waits for the pass anyway. */
  fieldSummary?: FieldSummary;
  solidWhereZero?: string;
  /** Covered cells are taken as they are stored. */
  trustsMeans: boolean;
  /** Bricks get the range beneath them from what the file states of its patches. */
  trustsRanges?: boolean;
  /** The last level of the pass that has to average the field before its bricks can be built. */
  meansUpTo?: number;
  /** A draft of the top level can be shown meanwhile. */
  hasDraft: boolean;
  /** A pass only for the statistics is worth its reading. */
  allowsStatistics: boolean;
}

export interface BrickRequest
  extends FieldRequest,
    Pick<Survey, 'trustsMeans' | 'trustsRanges' | 'meansUpTo'> {
  budget: Budget;
  encoding: Encoding;
  isDraft: boolean;
  families: FamilyRequest[];
  /** The extremes that are known already. */
  min: number;
  max: number;
}

export interface OutputFiles {
  isRemote: boolean;
  origin: PassOrigin;
  cacheFolder(): Promise<CacheFolder | undefined>;
  /** For the decoded patches of a large output. */
  patchBytes: number;
}

interface OpenField {
  /** Without stored means, for passes and small outputs; and with them. */
  exact: LevelReader;
  trusting: LevelReader;
  draft?: { baseLevels: number; source: CellSource };
  builder?: { key: string; made: BrickBuilder };
}

/** Decoded patches are of use only while bricks are being asked for. */
const IDLE_MILLISECONDS = 4000;

const hashOf = oncePer(gridHash);

/** Builds the bricks of one open output, and keeps what speeds that up. */
export class OutputBricks {
  private readonly fields = new LRUCache<string, OpenField>({ max: 3 });
  private readonly layouts = new LRUCache<string, BrickLayout>({ max: 2 });
  private knownPatches?: PatchCache;
  private idleTimer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly dataset: Dataset,
    private readonly files: OutputFiles,
  ) {}

  *survey(request: FieldRequest, budget: Budget): Steps<Survey> {
    const { dataset, files } = this;
    const { exact, trusting } = this.open(request);
    const { pyramid } = exact;
    const known = { layout: this.layoutFor(budget), solidWhereZero: dataset.solidWhereZero };
    if (isSmall(dataset)) {
      const fieldSummary = yield* this.whileBusy(summarizeField(exact.dataset, request.field, this.patches));
      return { ...known, fieldSummary, trustsMeans: false, hasDraft: false, allowsStatistics: false };
    }
    const trustsMeans = claimsMeans(pyramid) && holdsMeans(trusting);
    const [reader, top] = [trustsMeans ? trusting : exact, -known.layout.baseLevels];
    const meansUpTo = trustsMeans ? (top < 0 ? 0 : undefined) : pyramid.last;
    // A draft reads many small parts, and over a network each has its latency.
    const hasDraft = meansUpTo !== undefined && !files.isRemote && isDraftWorthwhile(reader, top);
    const fieldSummary = hasDraft || meansUpTo !== pyramid.last ? yield* sampleField(reader) : undefined;
    const trustsRanges = holdsStatedRanges(exact.dataset, request.field);
    return {
      ...known,
      fieldSummary,
      trustsMeans,
      trustsRanges,
      meansUpTo,
      hasDraft,
      allowsStatistics: !files.isRemote,
    };
  }

  seekMaximum(request: FieldRequest, trustsMeans: boolean, seeds: Seed[]): Steps<Extremes> {
    return seekMaximum(this.open(request)[trustsMeans ? 'trusting' : 'exact'], seeds);
  }

  async pass(request: PassRequest): Promise<KeptPass> {
    const { origin, cacheFolder } = this.files;
    const identity = `${origin.identity} ${request.gridHash}`;
    const { KeptPass } = await import('../bricks/pass/kept-pass');
    return new KeptPass(this.open(request).exact, request, { ...origin, identity }, await cacheFolder());
  }

  async bricks(request: BrickRequest): Promise<Steps<BrickBatch>> {
    const field = this.open(request);
    const { trustsMeans, meansUpTo: lastLevel, isDraft } = request;
    // Means that were just made, and could not be kept, are in the exact reader's memory.
    const reader = trustsMeans ? field.trusting : field.exact;
    if (lastLevel !== undefined && !isDraft && !reader.kept) {
      const kept = await (await this.pass({ ...request, lastLevel, keepsMeans: true })).find();
      reader.kept = kept?.cover ?? (trustsMeans ? (key) => field.exact.remembered(key) : undefined);
    }
    return this.whileBusy(this.brickSteps(field, reader, request));
  }

  /** Runs the steps, and frees the decoded patches a while after the last such work. */
  *whileBusy<Result>(steps: Steps<Result>): Steps<Result> {
    clearTimeout(this.idleTimer);
    try {
      return yield* steps;
    } finally {
      clearTimeout(this.idleTimer);
      this.idleTimer = setTimeout(() => this.patches.clear(), IDLE_MILLISECONDS);
      // In Node, the timer must not keep the process alive.
      (this.idleTimer as { unref?(): void }).unref?.();
    }
  }

  private *brickSteps(field: OpenField, reader: LevelReader, request: BrickRequest): Steps<BrickBatch> {
    const { budget, encoding, isDraft, trustsMeans } = request;
    const layout = this.layoutFor(budget);
    const { baseLevels } = layout;
    if (!isDraft) field.draft = undefined;
    else if (field.draft?.baseLevels !== baseLevels)
      field.draft = { baseLevels, source: yield* draftOf(reader, -baseLevels) };
    const key = JSON.stringify([budget, encoding, isDraft, trustsMeans]);
    if (field.builder?.key !== key) {
      const source = field.draft?.source ?? reader;
      field.builder = { key, made: new BrickBuilder(reader.pyramid, source, layout, encoding, trustsMeans) };
    }
    const batch = yield* field.builder.made.batch(request.families, request);
    for (const brick of request.trustsRanges ? batch.families.flat() : []) {
      const box = blockAt(brick.at, layout.shape.cells);
      if (brick.childCount > 0)
        brick.beneath = statedRangeBeneath(reader.pyramid, request.field, brick.level - baseLevels, box);
    }
    // A draft's cells are not those of its level.
    return isDraft ? { ...batch, extremes: { min: request.min, max: request.max } } : batch;
  }

  private get patches(): PatchCache {
    this.knownPatches ??= isSmall(this.dataset)
      ? cacheForAll(this.dataset)
      : new PatchCache(this.files.patchBytes, LARGE_PATCH_CELLS, true);
    return this.knownPatches;
  }

  layoutFor(budget: Budget): BrickLayout {
    const key = `${budget.bytes} ${budget.textureSide}`;
    const layout = this.layouts.get(key) ?? planLayout(this.dataset, budget);
    this.layouts.set(key, layout);
    return layout;
  }

  private open({ field, gridHash: wanted }: FieldRequest): OpenField {
    const { dataset } = this;
    if (wanted !== hashOf(dataset))
      throw new DataError(dataset.name, 'It changed after it was opened.', 'Open it again.');
    const known = this.fields.get(field);
    if (known) return known;
    const drawn = withoutSolid(withFormulas(dataset, [field]));
    const [exact, trusting] = [false, true].map(
      (trustsMeans) => new LevelReader(pyramidOf(dataset), drawn, field, this.patches, trustsMeans),
    );
    const opened = { exact, trusting };
    this.fields.set(field, opened);
    return opened;
  }
}
