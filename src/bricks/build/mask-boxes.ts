import type { Vec3 } from '../../amr/vec3';
import { ABSENT, type BrickShape, paddedOffset } from '../brick';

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

function isAll(shape: BrickShape, states: Uint8Array, state: number, first: Vec3, last: Vec3): boolean {
  const nx = shape.padded[0];
  const count = last[0] - first[0];
  for (let k = first[2]; k <= last[2]; k++) {
    for (let j = first[1], row = paddedOffset(shape, first[0], j, k); j <= last[1]; j++, row += nx) {
      for (let n = row; n <= row + count; n++) if (states[n] !== state) return false;
    }
  }
  return true;
}

/**
 * Grows a box of one cell on all six sides in turn, while its cells are in one state. Near-cubic boxes give long ray
 * segments.
 */
function grow(shape: BrickShape, states: Uint8Array, extent: Vec3, first: Vec3, last: Vec3): void {
  const state = states[paddedOffset(shape, first[0], first[1], first[2])];
  for (let open = 0b111111; open !== 0; ) {
    for (let side = 0; side < 6; side++) {
      if ((open & (1 << side)) === 0) continue;
      const axis = side % 3;
      const from = first[axis];
      const to = last[axis];
      const layer = side < 3 ? to + 1 : from - 1;
      first[axis] = layer;
      last[axis] = layer;
      const joins = layer >= 0 && layer < extent[axis] && isAll(shape, states, state, first, last);
      first[axis] = joins ? Math.min(from, layer) : from;
      last[axis] = joins ? Math.max(to, layer) : to;
      if (!joins) open &= ~(1 << side);
    }
  }
}

/**
 * Writes a brick's child mask, a word for each cell: its state in the low byte, then a byte an axis with the
 * first and last cell (4 bits each) of a box of equal states around it. A ray crosses that box after one lookup.
 */
export function writeMaskBoxes(shape: BrickShape, states: Uint8Array, extent: Vec3, mask: Uint32Array): void {
  const [nx, ny] = shape.cells;
  // Boxes overlap, and each cell keeps the largest.
  const sizes = new Uint16Array(mask.length);
  mask.fill(ABSENT);
  for (let k = 0; k < extent[2]; k++) {
    for (let j = 0; j < extent[1]; j++) {
      for (let i = 0; i < extent[0]; i++) {
        if (sizes[(k * ny + j) * nx + i] > 0) continue;
        const first: Vec3 = [i, j, k];
        const last: Vec3 = [i, j, k];
        grow(shape, states, extent, first, last);
        const size = (last[0] - first[0] + 1) * (last[1] - first[1] + 1) * (last[2] - first[2] + 1);
        let word = states[paddedOffset(shape, i, j, k)];
        for (let axis = 0; axis < 3; axis++) word |= (first[axis] | (last[axis] << 4)) << (8 * axis + 8);
        for (let z = first[2]; z <= last[2]; z++) {
          for (let y = first[1]; y <= last[1]; y++) {
            for (let n = (z * ny + y) * nx + first[0], end = n + last[0] - first[0]; n <= end; n++) {
              if (sizes[n] >= size) continue;
              sizes[n] = size;
              mask[n] = word;
            }
          }
        }
      }
    }
  }
}
