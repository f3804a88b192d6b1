import type { Box } from '../../amr/box';
import type { CellList, Level } from '../../amr/dataset';
import type { Values } from '../../amr/values';

/** The cells of an octree's patches that lie in a box. `values` are those of the patches, one after the other. */
export function cellsInBox(
  { boxes }: Level,
  patches: readonly number[],
  values: Values,
  { lo, hi }: Box,
): CellList {
  const [nx, ny, nz] = [hi[0] - lo[0], hi[1] - lo[1], hi[2] - lo[2]];
  const perPatch = values.length / patches.length;
  const inside = { offsets: new Uint32Array(values.length), values: new Float64Array(values.length) };
  let count = 0;
  for (let n = 0; n < values.length; n++) {
    const [at, child] = [6 * patches[Math.floor(n / perPatch)], n % perPatch];
    const i = boxes[at] - lo[0] + (child & 1);
    const j = boxes[at + 1] - lo[1] + ((child >> 1) & 1);
    const k = boxes[at + 2] - lo[2] + (child >> 2);
    if (i < 0 || j < 0 || k < 0 || i >= nx || j >= ny || k >= nz) continue;
    inside.offsets[count] = (k * ny + j) * nx + i;
    inside.values[count++] = values[n];
  }
  return { offsets: inside.offsets.subarray(0, count), values: inside.values.subarray(0, count) };
}
