import type { Vec3 } from '../amr/vec3';
import { ABSENT, type BrickShape, paddedOffset } from './brick';

/** A set bit for each state that occurs among the cells up to `extent`. */
export function statesIn(shape: BrickShape, states: Uint8Array, extent: Vec3): number {
  let found = 0;
  for (let k = 0; k < extent[2]; k++) {
    for (let j = 0; j < extent[1]; j++) {
      const row = paddedOffset(shape, 0, j, k);
      for (let i = 0; i < extent[0]; i++) found |= 1 << states[row + i];
    }
  }
  return found;
}

/** No real entry has this state. */
const UNSET = 0xff;

/**
 * Writes a brick's child mask, a word for each cell: its state in the low byte, then a byte an axis with the
 * first and last cell (4 bits each) of a box of equal states around it. A ray crosses that box after one lookup.
 */
export function writeMaskBoxes(shape: BrickShape, states: Uint8Array, extent: Vec3, mask: Uint32Array): void {
  const [nx, ny] = shape.cells;
  const rowJoins = (state: number, first: number, last: number, j: number, k: number): boolean => {
    const [from, to] = [paddedOffset(shape, 0, j, k), (k * ny + j) * nx];
    for (let i = first; i <= last; i++)
      if (states[from + i] !== state || mask[to + i] !== UNSET) return false;
    return true;
  };

  mask.fill(UNSET);
  for (let k = 0; k < extent[2]; k++) {
    for (let j = 0; j < extent[1]; j++) {
      for (let i = 0; i < extent[0]; i++) {
        if (mask[(k * ny + j) * nx + i] !== UNSET) continue;
        const state = states[paddedOffset(shape, i, j, k)];
        let [lastI, lastJ, lastK] = [i, j, k];
        while (lastI + 1 < extent[0] && rowJoins(state, lastI + 1, lastI + 1, j, k)) lastI++;
        while (lastJ + 1 < extent[1] && rowJoins(state, i, lastI, lastJ + 1, k)) lastJ++;
        for (; lastK + 1 < extent[2]; lastK++) {
          let y = j;
          while (y <= lastJ && rowJoins(state, i, lastI, y, lastK + 1)) y++;
          if (y <= lastJ) break;
        }
        const word =
          state | ((i | (lastI << 4)) << 8) | ((j | (lastJ << 4)) << 16) | ((k | (lastK << 4)) << 24);
        for (let z = k; z <= lastK; z++) {
          for (let y = j; y <= lastJ; y++) {
            for (let x = i, row = (z * ny + y) * nx; x <= lastI; x++) mask[row + x] = word;
          }
        }
      }
    }
  }
  for (let n = 0; n < mask.length; n++) if (mask[n] === UNSET) mask[n] = ABSENT;
}
