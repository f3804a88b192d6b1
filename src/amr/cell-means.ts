import { type Box, boxSize, cellCount, offsetIn } from './box';
import type { Values } from './dataset';
import { AXES, type Vec3 } from './vec3';

/** Averages finer patches onto the cells of a box. */
export class CellMeans {
  private readonly sums: Float64Array;
  private readonly counts: Uint32Array;

  constructor(
    private readonly box: Box,
    private readonly ratio: Vec3,
  ) {
    this.sums = new Float64Array(cellCount(box));
    this.counts = new Uint32Array(this.sums.length);
  }

  /** The patch must lie inside the box. */
  add(patch: Box, values: Values): void {
    const { sums, counts, ratio } = this;
    const [xs, ys, zs] = AXES.map((axis) =>
      Array.from({ length: boxSize(patch)[axis] }, (_, n) => Math.floor((patch.lo[axis] + n) / ratio[axis])),
    );
    const steps = Int32Array.from(xs, (x) => x - xs[0]);
    let from = 0;
    for (const z of zs) {
      for (const y of ys) {
        const row = offsetIn(this.box, xs[0], y, z);
        for (let i = 0; i < steps.length; i++, from++) {
          if (!Number.isFinite(values[from])) continue;
          sums[row + steps[i]] += values[from];
          counts[row + steps[i]]++;
        }
      }
    }
  }

  /** NaN where no finite value lies. */
  finish(): Float64Array {
    const { sums, counts } = this;
    for (let n = 0; n < sums.length; n++) sums[n] /= counts[n];
    return sums;
  }
}
