import { type Box, boxSize, cellCount, intersect, offsetIn } from '../../amr/box';
import type { Values } from '../../amr/dataset';
import type { Vec3 } from '../../amr/vec3';

/** Cells of a box with z fastest, as OpenVDB has them. */
export class Block {
  readonly size: Vec3;
  /** 1 where the cell is still to be filled. */
  readonly wanted: Uint8Array;
  readonly values: Float64Array;

  constructor(
    readonly box: Box,
    storage?: Block,
  ) {
    this.size = boxSize(box);
    this.wanted = storage?.wanted ?? new Uint8Array(cellCount(box));
    this.values = storage?.values ?? new Float64Array(cellCount(box));
  }

  offsetOf(x: number, y: number, z: number): number {
    const { lo } = this.box;
    return ((x - lo[0]) * this.size[1] + y - lo[1]) * this.size[2] + z - lo[2];
  }

  /** Calls `visit` with each cell that is still wanted. */
  eachWanted(visit: (at: number, x: number, y: number, z: number) => void): void {
    const [{ lo }, [, ny, nz], { wanted }] = [this.box, this.size, this];
    for (let at = wanted.indexOf(1); at >= 0; at = wanted.indexOf(1, at + 1))
      visit(at, lo[0] + Math.floor(at / (ny * nz)), lo[1] + (Math.floor(at / nz) % ny), lo[2] + (at % nz));
  }

  paint(patch: Box, from: Values): void {
    const { values, wanted } = this;
    const { lo, hi } = intersect(this.box, patch);
    const [nx, ny] = boxSize(patch);
    const [length, stride] = [hi[0] - lo[0], this.size[1] * this.size[2]];
    const [source, target] = [offsetIn(patch, ...lo), this.offsetOf(...lo)];
    for (let k = 0; k < hi[2] - lo[2]; k++) {
      for (let j = 0; j < hi[1] - lo[1]; j++) {
        const row = source + (k * ny + j) * nx;
        for (let i = 0, to = target + j * this.size[2] + k; i < length; i++, to += stride) {
          values[to] = from[row + i];
          wanted[to] = 0;
        }
      }
    }
  }
}
