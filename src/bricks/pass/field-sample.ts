import { type Box, boxAt, boxCount, boxSize, cellCount, cellsIn, coarsen, intersect } from '../../amr/box';
import { indexOf } from '../../amr/box-index';
import type { Dataset } from '../../amr/dataset';
import { ratioBetween } from '../../amr/geometry/coordinates';
import { childMask } from '../../amr/hierarchy/child-mask';
import { CellMeans } from '../../amr/sampling/average-down';
import { type LeafPatch, readPatch } from '../../amr/sampling/leaf-patches';
import { cutOut } from '../../amr/values';
import { type Vec3, vec3 } from '../../amr/vec3';
import { hashInteger } from '../../analysis/distribution';
import { type Extremes, FieldSummarizer, type FieldSummary } from '../../analysis/field-summary';
import type { Steps } from '../../io/progress';
import type { LevelReader } from '../build/level-reader';

// Estimates for an output that is too large to read before its first picture. They depend on no cache and no
// timing, so the picture's colours are the same each time.

/** Each part is a request to a server. A tree's parts are tiny, and come from memory. */
const PARTS = 128;
const PARTS_OF_A_TREE = 2 ** 15;
const MIN_PARTS_OF_A_LEVEL = 8;
const MAX_PART_CELLS = 2 ** 14;
/** How far around the best cell so far the search for an extreme looks, on each level. */
const SEARCH_RADIUS = 6;

interface Part {
  level: number;
  patch: number;
  box: Box;
}

/** A run of whole rows, which lie together in a file, at a place that follows from `seed`. */
function partOf(box: Box, seed: number): Box {
  const size = boxSize(box);
  const width = Math.min(size[0], MAX_PART_CELLS);
  const rows = Math.min(size[1], Math.floor(MAX_PART_CELLS / width));
  const planes =
    rows < size[1] ? 1 : Math.min(size[2], Math.max(1, Math.floor(MAX_PART_CELLS / 4 / width / rows)));
  const sides = [width, rows, planes];
  const lo = vec3((axis) => box.lo[axis] + (hashInteger(3 * seed + axis) % (size[axis] - sides[axis] + 1)));
  return { lo, hi: vec3((axis) => lo[axis] + sides[axis]) };
}

/** Spread evenly over a level's cells. */
function partsOfLevel(dataset: Dataset, level: number, count: number): Part[] {
  const { boxes } = dataset.levels[level];
  const step = cellsIn([dataset.levels[level]]) / count;
  const parts: Part[] = [];
  let next = step / 2;
  for (let patch = 0; patch < boxCount(boxes); patch++) {
    const whole = boxAt(boxes, patch);
    for (let taken = 0; next < cellCount(whole); next += step) {
      const box = partOf(whole, parts.length);
      if (taken < cellCount(whole)) parts.push({ level, patch, box });
      taken += cellCount(box);
    }
    next -= cellCount(whole);
  }
  return parts;
}

function readPart({ dataset, field, pyramid }: LevelReader, { level, patch, box }: Part): LeafPatch {
  const mask = childMask(pyramid.dataset, level, patch, undefined, box);
  return { level, patch, box, mask, values: readPatch(dataset, level, patch, field, box) };
}

/** Follows the highest value, or the lowest, from level to level. */
class ExtremeSearch {
  private best?: { level: number; cell: Vec3; value: number };

  constructor(
    private readonly reader: LevelReader,
    private readonly sign: 1 | -1,
    start?: Vec3,
  ) {
    this.best = start && { level: 0, cell: start, value: Number.NEGATIVE_INFINITY };
  }

  /** A covered cell can lead the way if it holds a mean. */
  consider({ level, box, values, mask }: LeafPatch): void {
    const [nx, ny] = boxSize(box);
    for (let n = 0; values && n < values.length; n++) {
      const value = this.sign * values[n];
      if (!Number.isFinite(value) || (mask[n] === 0 && !this.reader.trustsMeans)) continue;
      if (this.best && value <= this.best.value) continue;
      const inBox = [n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny))];
      this.best = { level, value, cell: vec3((axis) => box.lo[axis] + inBox[axis]) };
    }
  }

  *climb(summarizer: FieldSummarizer): Steps<void> {
    const { dataset, field } = this.reader;
    for (let level = this.best?.level ?? 0; this.best && level < dataset.levels.length; level++) {
      // A few rounds on one level, while the best cell keeps moving.
      for (let round = 0, before: unknown; round < 4 && before !== this.best; round++) {
        before = this.best;
        for (const part of this.partsAround(level, this.best)) {
          const read = readPart(this.reader, part);
          summarizer.addToStatistics(read);
          this.consider(read);
          yield { phase: 'reading', subject: field };
        }
      }
    }
  }

  private partsAround(level: number, best: { level: number; cell: Vec3 }): Part[] {
    const { dataset } = this.reader;
    const ratio = ratioBetween(dataset, best.level, level);
    const middle = vec3((axis) => Math.floor((best.cell[axis] + 0.5) * ratio[axis]));
    const around = {
      lo: vec3((axis) => middle[axis] - SEARCH_RADIUS),
      hi: vec3((axis) => middle[axis] + SEARCH_RADIUS),
    };
    const { boxes } = dataset.levels[level];
    return indexOf(boxes)
      .overlapping(around)
      .map((patch) => ({ level, patch, box: intersect(boxAt(boxes, patch), around) }));
  }
}

/** A summary from parts of every level, and from a search for the extremes that starts at the best of them. */
export function* sampleField(reader: LevelReader): Steps<FieldSummary> {
  const { dataset, field, pyramid } = reader;
  const count = Math.max(
    MIN_PARTS_OF_A_LEVEL,
    (dataset.childMask ? PARTS_OF_A_TREE : PARTS) / dataset.levels.length,
  );
  const levels = dataset.levels.map((_, level) => partsOfLevel(dataset, level, Math.round(count)));
  const cellsRead = levels.map((parts) => parts.reduce((sum, { box }) => sum + cellCount(box), 0));
  const summarizer = new FieldSummarizer(pyramid.dataset, field, cellsRead);
  const searches = [new ExtremeSearch(reader, 1), new ExtremeSearch(reader, -1)];
  const parts = levels.flat();
  for (const [n, part] of parts.entries()) {
    const read = readPart(reader, part);
    summarizer.add(read);
    for (const search of searches) search.consider(read);
    yield { phase: 'reading', subject: field, fraction: n / parts.length };
  }
  for (const search of searches) yield* search.climb(summarizer);
  // Counts from a sample would mislead.
  return {
    ...summarizer.finish(),
    integral: Number.NaN,
    nonFiniteCells: 0,
    missingPatches: 0,
    provisional: true,
  };
}

/** A cell of the top level, which may be a base level, counted from the domain's corner. */
export interface Seed {
  level: number;
  cell: Vec3;
}

/** The extremes of the leaf cells that a search for the maximum meets, from each of the seeds. */
export function* seekMaximum(reader: LevelReader, seeds: readonly Seed[]): Steps<Extremes> {
  const { pyramid, field } = reader;
  const summarizer = new FieldSummarizer(pyramid.dataset, field);
  const root = pyramid.lattice(0);
  for (const { level, cell } of seeds) {
    const { cellSize } = pyramid.lattice(level);
    const inRoot = (axis: number): number =>
      Math.floor(((cell[axis] + 0.5) * cellSize[axis]) / root.cellSize[axis]);
    const start = vec3((axis) => pyramid.corner(0)[axis] + Math.min(root.cells[axis] - 1, inRoot(axis)));
    yield* new ExtremeSearch(reader, 1, start).climb(summarizer);
  }
  const { min, max, argmin, argmax } = summarizer.finish();
  return { min, max, argmin, argmax };
}

/**
 * Whether the covered cells hold about the mean of the finer ones, at a place on the first and on the last two refined
 * levels. A format that should do so may have been written without averaging down.
 */
export function holdsMeans(reader: LevelReader): boolean {
  const { dataset, field, pyramid } = reader;
  const refined = [...new Set([1, pyramid.last - 1, pyramid.last])].filter(
    (level) => level >= 1 && level <= pyramid.last,
  );
  return refined.every((level) => {
    const { boxes, ratio } = dataset.levels[level];
    if (boxCount(boxes) === 0) return true;
    const patch = boxCount(boxes) >> 1;
    const { lo, hi } = boxAt(boxes, patch);
    const fine = { lo, hi: vec3((axis) => Math.min(hi[axis], lo[axis] + ratio[axis] * [32, 32, 1][axis])) };
    const values = readPatch(dataset, level, patch, field, fine);
    const coarse = coarsen(fine, ratio);
    const [parent] = indexOf(dataset.levels[level - 1].boxes).overlapping(coarse);
    const shared = intersect(coarse, boxAt(dataset.levels[level - 1].boxes, parent));
    const stored = readPatch(dataset, level - 1, parent, field, shared);
    if (!values) return true;
    const means = cutOut(
      new CellMeans(cellCount(coarse)).addPatch(coarse, ratio, fine, values).finish(),
      coarse,
      shared,
    );
    const finite = values.filter(Number.isFinite).sort();
    // Generous, since a formula of means is not the mean of the formula.
    const slack = (finite.at(-1) ?? 0) - (finite[0] ?? 0);
    const isOff = (mean: number, n: number): boolean =>
      Number.isFinite(mean) &&
      !(
        stored && Math.abs(stored[n] - mean) <= Math.min(slack, 0.9 * Math.abs(mean)) + 0.05 * Math.abs(mean)
      );
    return means.filter(isOff).length <= means.length / 2;
  });
}
