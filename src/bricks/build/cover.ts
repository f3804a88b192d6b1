import { type Box, boxSize, cellCount, intersect, offsetIn } from '../../amr/box';
import { CellMeans } from '../../amr/sampling/average-down';
import { AXES, type Vec3 } from '../../amr/vec3';
import type { Totals } from '../../analysis/field-summary';
import { ABSENT, COVERED, hasValue, LEAF, SHARED, VOID } from '../brick';

/** The cells of a box of one level, x fastest. */
export interface Cells {
  box: Box;
  values: Float64Array;
  states: Uint8Array;
  /** 1 for cells that have no value of their own and are covered only in part. */
  partial?: Uint8Array;
  /** Set if every cell has a finite value: the extremes and the sum of them all. Most boxes are so, and take short cuts. */
  full?: Totals;
  /** A cell may have another state than LEAF. */
  isCovered?: boolean;
  /** Finer levels cover one of the cells only in part. */
  hasGaps?: boolean;
}

/** What the finer levels hold in each cell of a box. */
export interface Cover {
  /** NaN where they have no value. */
  means: Float64Array;
  /** NONE, PART or WHOLE. */
  extents: Uint8Array;
}

const NONE = 0;
export const PART = 1;
export const WHOLE = 2;

export const emptyCells = (box: Box): Cells => ({
  box,
  values: new Float64Array(cellCount(box)),
  states: new Uint8Array(cellCount(box)).fill(ABSENT),
});

/** Averages the cells of the next level into a box. */
export class CoverSums {
  private readonly means: CellMeans;
  /** For each cell, the number of child cells that the finer levels cover completely. */
  private readonly whole: Uint32Array;

  /** `fineCells` is the size of the next level's domain, at whose edge a base level's cells have fewer children. */
  constructor(
    private readonly box: Box,
    private readonly ratio: Vec3,
    private readonly fineCells: Vec3,
  ) {
    this.means = new CellMeans(cellCount(box));
    this.whole = new Uint32Array(cellCount(box));
  }

  add({ box: fine, values, states, partial, full }: Cells): void {
    const { box, ratio, means, whole } = this;
    if (full && this.addHalved(fine, values)) return;
    const [xs, ys, zs] = AXES.map((axis) =>
      new Int32Array(fine.hi[axis] - fine.lo[axis]).map(
        (_, n) => Math.floor((fine.lo[axis] + n) / ratio[axis]) - box.lo[axis],
      ),
    );
    const [nx, ny] = boxSize(box).map((cells) => cells | 0);
    for (let k = 0, from = 0; k < zs.length; k++) {
      for (let j = 0; j < ys.length; j++) {
        const row = (zs[k] * ny + ys[j]) * nx;
        for (let i = 0; i < xs.length; i++, from++) {
          const state = states[from];
          if (state === ABSENT) continue;
          const to = row + xs[i];
          if (!partial?.[from]) whole[to]++;
          if (hasValue(state)) means.add(to, values[from]);
        }
      }
    }
  }

  /** The common case: whole cubes of eight finite values. */
  private addHalved(fine: Box, values: Float64Array): boolean {
    const { box, ratio, means, whole } = this;
    if (AXES.some((axis) => ratio[axis] !== 2 || fine.lo[axis] % 2 !== 0 || fine.hi[axis] % 2 !== 0))
      return false;
    const [nx, ny, nz] = boxSize(fine).map((cells) => cells | 0);
    const plane = nx * ny;
    for (let k = 0; k < nz; k += 2) {
      for (let j = 0; j < ny; j += 2) {
        let to = offsetIn(box, fine.lo[0] / 2, (fine.lo[1] + j) / 2, (fine.lo[2] + k) / 2) | 0;
        for (let n = k * plane + j * nx, end = n + nx; n < end; n += 2, to++) {
          const up = n + plane;
          // In the order of `add`, for the same rounding.
          const near = values[n] + values[n + 1] + values[n + nx] + values[n + nx + 1];
          means.set(to, near + values[up] + values[up + 1] + values[up + nx] + values[up + nx + 1], 8);
          whole[to] = 8;
        }
      }
    }
    return true;
  }

  finish(): Cover {
    const { box, ratio, fineCells, means, whole } = this;
    const [xs, ys, zs] = AXES.map((axis) =>
      new Int32Array(box.hi[axis] - box.lo[axis]).map((_, n) =>
        Math.min(ratio[axis], fineCells[axis] - (box.lo[axis] + n) * ratio[axis]),
      ),
    );
    const extents = new Uint8Array(whole.length);
    let n = 0;
    for (const depth of zs)
      for (const height of ys)
        for (let i = 0; i < xs.length; i++, n++)
          if (whole[n] > 0 || means.counts[n] > 0)
            extents[n] = whole[n] < xs[i] * height * depth ? PART : WHOLE;
    return { means: means.finish(), extents };
  }
}

/** Marks the cells under a finer level as covered, and gives them its average: files may hold junk there, or nothing. */
export function applyCover(cells: Cells, { means, extents }: Cover, box: Box): void {
  const { values, states } = cells;
  [cells.full, cells.isCovered] = [undefined, true];
  const { lo, hi } = intersect(cells.box, box);
  const count = (hi[0] - lo[0]) | 0;
  for (let k = lo[2]; k < hi[2]; k++) {
    for (let j = lo[1]; j < hi[1]; j++) {
      let from = offsetIn(box, lo[0], j, k) | 0;
      let to = offsetIn(cells.box, lo[0], j, k) | 0;
      for (const end = to + count; to < end; to++, from++) {
        if (extents[from] === NONE) continue;
        const isPart = extents[from] === PART;
        if (isPart) cells.hasGaps = true;
        if (isPart && states[to] === LEAF) states[to] = SHARED;
        else if (Number.isNaN(means[from])) states[to] = VOID;
        else {
          if (isPart && states[to] === ABSENT) {
            cells.partial ??= new Uint8Array(states.length);
            cells.partial[to] = 1;
          }
          states[to] = COVERED;
          values[to] = means[from];
        }
      }
    }
  }
}
