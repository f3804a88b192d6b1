import { type Box, boxSize } from '../amr/box';
import { domainOnLevel, ratioBetween } from '../amr/coordinates';
import type { Dataset, Values } from '../amr/dataset';
import type { LeafPatch } from '../amr/leaf-patches';
import { product, type Vec3, vec3 } from '../amr/vec3';
import { ABSENT, type Brick, BrickLevel, LEAF, paddedOffset, VOID } from './brick';
import type { Encoding } from './encoding';
import type { Plan } from './plan';

/** Puts the stored values of patches into bricks. */
export class BrickFiller {
  private readonly levels: BrickLevel[];
  private readonly domains: Box[];
  /** For levels beyond the budget: each cell's weighted sum of their values, then its sum of weights. */
  private readonly folded = new Map<Brick, Float32Array>();

  constructor(
    private readonly dataset: Dataset,
    private readonly plan: Plan,
    private readonly encoding: Encoding,
  ) {
    this.domains = dataset.levels.map((_, level) => domainOnLevel(dataset, level));
    this.levels = dataset.levels.slice(0, plan.levels).map(({ ratio }, level) => {
      const cells = boxSize(this.domains[level]);
      return new BrickLevel(
        plan.shape,
        ratio,
        vec3((axis) => Math.ceil(cells[axis] / plan.rootCoarsening[axis])),
      );
    });
  }

  add({ level, box, values, mask }: LeafPatch): void {
    if (!values) return;
    const corner = this.domains[level].lo;
    const lo = vec3((axis) => box.lo[axis] - corner[axis]);
    const kept = level < this.plan.levels && product(this.plan.rootCoarsening) === 1;
    if (kept) this.copy(this.levels[level], lo, boxSize(box), values);
    else this.fold(level, lo, boxSize(box), values, mask);
  }

  finish(): BrickLevel[] {
    for (const [{ values, states }, sums] of this.folded) {
      for (let n = 0; n < values.length; n++) {
        if (sums[2 * n + 1] === 0) continue;
        values[n] = sums[2 * n] / sums[2 * n + 1];
        states[n] = LEAF;
      }
    }
    this.folded.clear();
    return this.levels;
  }

  private copy(target: BrickLevel, lo: Vec3, size: Vec3, source: Values): void {
    const { shape } = target;
    const [nx, ny, nz] = shape.cells;
    const { offset, scale } = this.encoding;
    for (let z = Math.floor(lo[2] / nz); z * nz < lo[2] + size[2]; z++) {
      for (let y = Math.floor(lo[1] / ny); y * ny < lo[1] + size[1]; y++) {
        for (let x = Math.floor(lo[0] / nx); x * nx < lo[0] + size[0]; x++) {
          const { values, states } = target.obtain(x, y, z);
          // The patch's corner, counted from the brick's.
          const [i0, j0, k0] = [lo[0] - x * nx, lo[1] - y * ny, lo[2] - z * nz];
          const endI = Math.min(nx, i0 + size[0]);
          for (let k = Math.max(0, k0); k < Math.min(nz, k0 + size[2]); k++) {
            for (let j = Math.max(0, j0); j < Math.min(ny, j0 + size[1]); j++) {
              const from = ((k - k0) * size[1] + j - j0) * size[0] - i0;
              const to = paddedOffset(shape, 0, j, k);
              for (let i = Math.max(0, i0); i < endI; i++) {
                const value = source[from + i];
                const finite = Number.isFinite(value);
                values[to + i] = finite ? (value - offset) / scale : 0;
                states[to + i] = finite ? LEAF : VOID;
              }
            }
          }
        }
      }
    }
  }

  private fold(level: number, lo: Vec3, size: Vec3, source: Values, mask: Uint8Array): void {
    const target = this.levels[this.plan.levels - 1];
    const { shape } = target;
    const between = ratioBetween(this.dataset, this.plan.levels - 1, level);
    const ratio = vec3((axis) => between[axis] * this.plan.rootCoarsening[axis]);
    const weight = 1 / product(ratio);
    const { offset, scale } = this.encoding;
    const [nx, ny, nz] = shape.cells;
    for (let k = 0, from = 0; k < size[2]; k++) {
      const z = Math.floor((lo[2] + k) / ratio[2]);
      for (let j = 0; j < size[1]; j++) {
        const y = Math.floor((lo[1] + j) / ratio[1]);
        const row = paddedOffset(shape, 0, y % ny, z % nz);
        for (let i = 0; i < size[0]; ) {
          const brickX = Math.floor((lo[0] + i) / ratio[0] / nx);
          const brick = target.obtain(brickX, Math.floor(y / ny), Math.floor(z / nz));
          const sums = this.sumsOf(brick);
          const end = Math.min(size[0], (brickX + 1) * nx * ratio[0] - lo[0]);
          for (; i < end; i++, from++) {
            if (mask[from] === 0) continue;
            const to = row + Math.floor((lo[0] + i) / ratio[0]) - brickX * nx;
            if (Number.isFinite(source[from])) {
              sums[2 * to] += (weight * (source[from] - offset)) / scale;
              sums[2 * to + 1] += weight;
            } else if (brick.states[to] === ABSENT) brick.states[to] = VOID;
          }
        }
      }
    }
  }

  private sumsOf(brick: Brick): Float32Array {
    const sums = this.folded.get(brick) ?? new Float32Array(2 * brick.values.length);
    this.folded.set(brick, sums);
    return sums;
  }
}
