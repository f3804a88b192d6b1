import { LRUCache } from 'lru-cache';
import {
  type Box,
  boxAt,
  boxCount,
  boxSize,
  cellCount,
  coarsen,
  countedFrom,
  intersect,
  offsetIn,
  shifted,
} from '../../amr/box';
import { indexOf } from '../../amr/box-index';
import type { Dataset } from '../../amr/dataset';
import type { PatchCache } from '../../amr/sampling/patch-cache';
import type { Values } from '../../amr/values';
import { type Vec3, vec3 } from '../../amr/vec3';
import type { Totals } from '../../analysis/field-summary';
import { oncePer } from '../../io/memoize';
import type { Progress, Steps } from '../../io/progress';
import { ABSENT, COVERED, LEAF, VOID } from '../brick';
import { applyCover, type Cells, type Cover, CoverSums, emptyCells } from './cover';
import { blockAt, type Pyramid } from './pyramid';

export interface LevelCells extends Cells {
  /** The patches in the box that lack the field. */
  lacking?: Box[];
}

/** What bricks are built from. */
export interface CellSource {
  /** Covered cells hold the mean of the finer ones. The box must lie inside the domain. */
  read(level: number, box: Box): Steps<LevelCells>;
  recycle?(cells: Cells): void;
}

export const blockKey = (level: number, at: Vec3): string => `${level} ${at[0]} ${at[1]} ${at[2]}`;

/** A patch above this size is read in tiles, unless the whole output is small. */
export const LARGE_PATCH_CELLS = 2 ** 21;

const LONG_PATCH = { length: 128, cells: 2 ** 18 };

/** The finest level that has a long patch. */
const lastLongLevel = oncePer(({ levels }: Dataset): number =>
  levels.reduce((last, { boxes }, level) => {
    for (let patch = 0; patch < boxCount(boxes); patch++) {
      const isLong = boxes[6 * patch + 3] - boxes[6 * patch] > LONG_PATCH.length;
      if (isLong && cellCount(boxAt(boxes, patch)) > LONG_PATCH.cells) return level;
    }
    return last;
  }, Number.NEGATIVE_INFINITY),
);

/**
 * The size of the blocks in which a level is averaged down. Above a long patch they are long too, or it would be read
 * many times.
 */
export function blockSides({ dataset }: Pyramid, level: number): Vec3 {
  const side = dataset.childMask ? 8 : [1024, 64, 16][dataset.dimensions - 1];
  const length = level <= lastLongLevel(dataset) ? 1024 : side;
  return vec3((axis) => (axis === 0 ? length : axis < dataset.dimensions ? side : 1));
}

const coverCache = (megabytes: number): LRUCache<string, Cover> =>
  new LRUCache({ maxSize: megabytes * 2 ** 20, sizeCalculation: ({ extents }) => 9 * extents.length + 400 });

/** Copies the cells that two boxes share, and adds them to `totals`. */
function copy(
  { box, values }: Cells,
  source: Values,
  sourceBox: Box,
  totals: Totals & { cells: number },
): void {
  const { lo, hi } = intersect(box, sourceBox);
  // Boxes are float64, and loops on them run at half the speed of those on integers.
  const [count, rows, planes] = boxSize({ lo, hi }).map((cells) => cells | 0);
  const [fromRow, fromRows] = boxSize(sourceBox).map((cells) => cells | 0);
  const [toRow, toRows] = boxSize(box).map((cells) => cells | 0);
  const [firstFrom, firstTo] = [offsetIn(sourceBox, ...lo) | 0, offsetIn(box, ...lo) | 0];
  let { min, max, sum } = totals;
  for (let k = 0; k < planes; k++) {
    for (let j = 0; j < rows; j++) {
      let from = firstFrom + (k * fromRows + j) * fromRow;
      for (let to = firstTo + (k * toRows + j) * toRow, end = to + count; to < end; to++, from++) {
        const value = source[from];
        values[to] = value;
        if (value < min) min = value;
        if (value > max) max = value;
        sum += value;
      }
    }
  }
  Object.assign(totals, { min, max, sum, cells: totals.cells + count * rows * planes });
}

/** Marks the cells of `part` as leaves, or as void where they are not finite. */
function markStored({ box, values, states }: Cells, part: Box): void {
  const { lo, hi } = intersect(box, part);
  const count = (hi[0] - lo[0]) | 0;
  for (let k = lo[2]; k < hi[2]; k++)
    for (let j = lo[1]; j < hi[1]; j++)
      for (let n = offsetIn(box, lo[0], j, k) | 0, end = n + count; n < end; n++)
        states[n] = Number.isFinite(values[n]) ? LEAF : VOID;
}

/** Reads any box of any level of one field. */
export class LevelReader implements CellSource {
  /** Means from a pass over the field. */
  kept?: (key: string) => Cover | undefined;
  /** Means of leaves are cheap to make again, and must not push out those that stand for a whole subtree. */
  private readonly covers = { ofLeaves: coverCache(24), ofSubtrees: coverCache(96) };
  private readonly reading: Progress;
  private spare?: Cells;

  /** `dataset` is the pyramid's, with its formulas. With `trustsMeans`, covered cells are taken as they are stored. */
  constructor(
    readonly pyramid: Pyramid,
    readonly dataset: Dataset,
    readonly field: string,
    private readonly patches: PatchCache,
    readonly trustsMeans = false,
  ) {
    this.reading = { phase: 'reading', subject: field };
  }

  /** Only what the level's own patches hold. */
  stored(level: number, box: Box): LevelCells {
    const cells: LevelCells = this.emptyCells(box);
    if (level < 0) return cells;
    const corner = this.pyramid.corner(level);
    const inFile = shifted(box, corner);
    const list = this.dataset.readBox?.(level, inFile, this.field);
    if (list) {
      for (let n = 0; n < list.offsets.length; n++) {
        cells.values[list.offsets[n]] = list.values[n];
        cells.states[list.offsets[n]] = Number.isFinite(list.values[n]) ? LEAF : VOID;
      }
      return cells;
    }
    const totals = { cells: 0, min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY, sum: 0 };
    const copied: Box[] = [];
    for (const part of this.patches.partsIn(this.dataset, this.field, level, inFile, corner)) {
      const partBox = countedFrom(corner, part.box);
      if (part.values) {
        copy(cells, part.values, partBox, totals);
        copied.push(partBox);
      } else cells.lacking = [...(cells.lacking ?? []), partBox];
    }
    if (totals.cells === cells.states.length && Number.isFinite(totals.sum)) {
      cells.full = totals;
      cells.states.fill(LEAF);
    } else for (const part of copied) markStored(cells, part);
    return cells;
  }

  /** Takes back the arrays of cells that are no longer used: allocating them costs as much as filling them. */
  recycle(cells: Cells): void {
    this.spare = cells;
  }

  private emptyCells(box: Box): Cells {
    const { spare } = this;
    if (spare?.states.length !== cellCount(box)) return emptyCells(box);
    this.spare = undefined;
    return { box, values: spare.values, states: spare.states.fill(ABSENT) };
  }

  *read(level: number, box: Box): Steps<LevelCells> {
    const { pyramid } = this;
    const cells = this.stored(level, box);
    if (!pyramid.hasFinerCells(level, box)) return cells;
    if (this.trustsMeans && level >= 0 && this.markCovered(level, cells)) return cells;
    const sides = blockSides(pyramid, level);
    const { lo, hi } = coarsen(box, sides);
    for (let z = lo[2]; z < hi[2]; z++)
      for (let y = lo[1]; y < hi[1]; y++)
        for (let x = lo[0]; x < hi[0]; x++) yield* this.coverFromBlock(level, [x, y, z], cells);
    return cells;
  }

  /** The block's cells within the domain. */
  blockBox(level: number, at: Vec3): Box {
    return intersect(blockAt(at, blockSides(this.pyramid, level)), this.pyramid.domain(level));
  }

  /** The blocks of the next level that hold cells of the box. */
  childBlocks(level: number, box: Box): Vec3[] {
    const { pyramid } = this;
    return pyramid.blocksIn(level + 1, pyramid.below(level, box), blockSides(pyramid, level + 1));
  }

  sumsFor(level: number, box: Box): CoverSums {
    const { ratio, cells } = this.pyramid.lattice(level + 1);
    return new CoverSums(box, ratio, cells);
  }

  remember(key: string, cover: Cover): void {
    this.covers.ofSubtrees.set(key, cover);
  }

  remembered(key: string): Cover | undefined {
    return this.covers.ofSubtrees.get(key);
  }

  private *coverFromBlock(level: number, at: Vec3, cells: Cells): Steps<void> {
    const { pyramid, covers } = this;
    const [key, block] = [blockKey(level, at), this.blockBox(level, at)];
    const wanted = intersect(block, cells.box);
    if (!pyramid.hasFinerCells(level, wanted)) return;
    const known = covers.ofSubtrees.get(key) ?? covers.ofLeaves.get(key);
    if (known) return applyCover(cells, known, block);
    const kept = this.kept?.(key);
    if (kept) {
      covers.ofLeaves.set(key, kept);
      return applyCover(cells, kept, block);
    }
    const isCheap =
      (this.trustsMeans && level >= -1) || !pyramid.hasFinerCells(level + 1, pyramid.below(level, block));
    // A neighbour's ghost cells are not worth a whole block.
    const box = isCheap ? wanted : block;
    const [sums, below] = [this.sumsFor(level, box), pyramid.below(level, box)];
    for (const child of this.childBlocks(level, box)) {
      const fine = yield* this.read(level + 1, intersect(below, this.blockBox(level + 1, child)));
      sums.add(fine);
      this.recycle(fine);
      yield this.reading;
    }
    const cover = sums.finish();
    if (cellCount(box) === cellCount(block)) covers[isCheap ? 'ofLeaves' : 'ofSubtrees'].set(key, cover);
    applyCover(cells, cover, box);
  }

  /** Returns false, and changes nothing, if a covered cell has no value to stand in with. */
  private markCovered(level: number, cells: Cells): boolean {
    const { box, states, full } = cells;
    const { boxes, ratio } = this.dataset.levels[level + 1];
    const corner = this.pyramid.corner(level + 1);
    const marked = full ? states : states.slice();
    for (const child of indexOf(boxes).overlapping(shifted(this.pyramid.below(level, box), corner))) {
      const { lo, hi } = intersect(box, coarsen(countedFrom(corner, boxAt(boxes, child)), ratio));
      const count = (hi[0] - lo[0]) | 0;
      for (let k = lo[2]; k < hi[2]; k++) {
        for (let j = lo[1]; j < hi[1]; j++) {
          for (let n = offsetIn(box, lo[0], j, k) | 0, end = n + count; n < end; n++) {
            if (!full && states[n] !== LEAF) return false;
            marked[n] = COVERED;
          }
        }
      }
    }
    if (!full) states.set(marked);
    cells.isCovered = true;
    return true;
  }
}
