import { LRUCache } from 'lru-cache';
import { type BufferPool, withLentBuffers } from '../../io/read-context';
import { type Box, boxAt, boxSize, cellCount, coarsen, intersect, offsetIn, refine } from '../box';
import { indexOf } from '../box-index';
import type { Level } from '../dataset';
import { isLarge, slabsOf } from '../tiling';
import type { Values } from '../values';
import { paste } from '../values';
import { AXES, product, type Vec3 } from '../vec3';

/**
 * The one rule for a coarse cell, in pictures and exports alike: it is the mean of the finite values in it, and NaN
 * if there are none.
 */
export class CellMeans {
  readonly counts: Uint32Array;
  private readonly sums: Float64Array;

  constructor(cells: number) {
    this.sums = new Float64Array(cells);
    this.counts = new Uint32Array(cells);
  }

  add(cell: number, value: number): void {
    if (!Number.isFinite(value)) return;
    this.sums[cell] += value;
    this.counts[cell]++;
  }

  /** For a caller that has added up all the finite values of a cell. */
  set(cell: number, sum: number, count: number): void {
    this.sums[cell] = sum;
    this.counts[cell] = count;
  }

  /** The cells are those of `box`, and the finer `patch` must lie inside it. */
  addPatch(box: Box, ratio: Vec3, patch: Box, values: Values): this {
    const [xs, ys, zs] = AXES.map((axis) =>
      Array.from({ length: boxSize(patch)[axis] }, (_, n) => Math.floor((patch.lo[axis] + n) / ratio[axis])),
    );
    const steps = Int32Array.from(xs, (x) => x - xs[0]);
    let from = 0;
    for (const z of zs) {
      for (const y of ys) {
        const row = offsetIn(box, xs[0], y, z);
        for (let i = 0; i < steps.length; i++) this.add(row + steps[i], values[from++]);
      }
    }
    return this;
  }

  meanAt(cell: number): number {
    return this.sums[cell] / this.counts[cell];
  }

  /** All means, written over the sums. Nothing may be added afterwards. */
  finish(): Float64Array {
    const { sums } = this;
    for (let cell = 0; cell < sums.length; cell++) sums[cell] = this.meanAt(cell);
    return sums;
  }

  clear(): void {
    this.sums.fill(0);
    this.counts.fill(0);
  }
}

/** Unlike a dataset's `readPatch`, it must return exactly the cells of `part`. */
export type PartReader<Result = Values> = (level: number, patch: number, field: string, part?: Box) => Result;

type MeansCache = LRUCache<string, Values>;

const FINE_CELLS_AT_ONCE = 2 ** 22;
const BYTES_OF_AN_ENTRY = 300;

export const meansCache = (megabytes: number): MeansCache =>
  new LRUCache({
    maxSize: megabytes * 2 ** 20,
    sizeCalculation: ({ byteLength }) => byteLength + BYTES_OF_AN_ENTRY,
  });

interface Averaging {
  /**
   * Without caches, each level would read all finer ones again. Parents get their own, as they cost more to recompute.
   */
  caches: { leafMeans: MeansCache; parentMeans: MeansCache };
  /** Coarser levels keep what is stored. */
  firstLevel?: number;
  buffers?: BufferPool;
}

/**
 * Gives the covered cells of properly nested levels the mean of the finer cells in them, for files that hold junk
 * there, or nothing. Reading a patch reads all its descendants. A child that lacks the field changes nothing.
 */
export function averageDown<Stored extends Values | undefined>(
  levels: readonly Level[],
  stored: PartReader<Stored>,
  { caches, firstLevel = 0, buffers }: Averaging,
): PartReader<Stored | Values> {
  function childrenOf(level: number, box: Box): number[] {
    const finer = levels[level + 1];
    return finer ? indexOf(finer.boxes).overlapping(refine(box, finer.ratio)) : [];
  }

  /** `box` is a part of the patch that lies on whole cells of the level before. */
  function meansOf(level: number, patch: number, field: string, box: Box): Values | undefined {
    const { ratio } = levels[level];
    const average = (): Values | undefined => {
      const [values, coarse] = [read(level, patch, field, box), coarsen(box, ratio)];
      return values && new CellMeans(cellCount(coarse)).addPatch(coarse, ratio, box, values).finish();
    };
    const key = `${level} ${patch} ${box.lo} ${box.hi} ${field}`;
    const known = caches.leafMeans.get(key) ?? caches.parentMeans.get(key);
    if (known) return known;
    const means = withLentBuffers(buffers, average);
    caches[childrenOf(level, box).length > 0 ? 'parentMeans' : 'leafMeans'].set(key, means);
    return means;
  }

  function read(
    level: number,
    patch: number,
    field: string,
    box = boxAt(levels[level].boxes, patch),
  ): Stored | Values {
    const own = stored(level, patch, field, box);
    const children = level < firstLevel ? [] : childrenOf(level, box);
    if (!own || children.length === 0) return own;
    const values = new Float64Array(own);
    const { boxes, ratio } = levels[level + 1];
    for (const child of children) {
      const whole = boxAt(boxes, child);
      const covered = coarsen(whole, ratio);
      const slabs = isLarge(whole)
        ? slabsOf(intersect(box, covered), Math.ceil(FINE_CELLS_AT_ONCE / product(ratio)))
        : [covered];
      for (const slab of slabs) {
        const means = meansOf(level + 1, child, field, intersect(whole, refine(slab, ratio)));
        if (means) paste(values, box, means, slab);
      }
    }
    return values;
  }
  return read;
}
