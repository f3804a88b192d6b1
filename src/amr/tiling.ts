import { type Box, cellCount } from './box';
import { type Vec3, vec3 } from './vec3';

const MOST_CELLS = 2 ** 21;
/** Long in x, along which the values lie side by side in a file. */
const VOLUME_TILE: Vec3 = [512, 64, 32];
const IMAGE_TILE: Vec3 = [2048, 512, 1];

/** Cuts a large grid into patches of about a million cells, along the cell walls of the coarser level. */
export function cutIntoTiles(box: Box, ratio: Vec3): Box[] {
  if (cellCount(box) <= MOST_CELLS) return [box];
  const { lo, hi } = box;
  const tile = hi[2] - lo[2] === 1 ? IMAGE_TILE : VOLUME_TILE;
  const step = vec3((axis) => Math.ceil(tile[axis] / ratio[axis]) * ratio[axis]);
  const tiles: Box[] = [];
  for (let k = lo[2]; k < hi[2]; k += step[2]) {
    for (let j = lo[1]; j < hi[1]; j += step[1]) {
      for (let i = lo[0]; i < hi[0]; i += step[0]) {
        const start: Vec3 = [i, j, k];
        tiles.push({ lo: start, hi: vec3((axis) => Math.min(start[axis] + step[axis], hi[axis])) });
      }
    }
  }
  return tiles;
}
