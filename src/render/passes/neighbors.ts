import { bricksAcross } from '../../bricks/brick';
import type { Volume } from '../../bricks/volume';

/**
 * Six nodes for each brick: what lies beyond its lower and upper face on x, then y, then z. That is the brick of the
 * same level, or else the finest one that holds its place, or -1 if there is none.
 */
export function neighborsOf({ tree, levels, shape, rootCells }: Volume): Int32Array {
  const { level, at, parent, firstChild, children } = tree;
  const neighbors = new Int32Array(6 * level.length);
  const rootGrid = bricksAcross(shape, rootCells);
  const coord = new Int32Array(3);

  // A parent comes before its children, so its neighbours are known.
  for (let node = 0; node < level.length; node++) {
    const above = parent[node];
    const grid = above < 0 ? rootGrid : levels[level[node]].ratio;
    for (let axis = 0; axis < 3; axis++)
      coord[axis] = at[3 * node + axis] - (above < 0 ? 0 : at[3 * above + axis] * grid[axis]);
    const entry = (coord[2] * grid[1] + coord[1]) * grid[0] + coord[0];

    for (let axis = 0, stride = 1; axis < 3; stride *= grid[axis++]) {
      for (let side = 0; side < 2; side++) {
        const face = 2 * axis + side;
        const step = (2 * side - 1) * stride;
        const isSibling = coord[axis] !== side * (grid[axis] - 1);
        const holder = isSibling || above < 0 ? above : neighbors[6 * above + face];
        let first = isSibling && above < 0 ? 0 : -1;
        if (holder >= 0 && level[holder] === level[node] - 1) first = firstChild[holder];
        const found = first < 0 ? -1 : children[first + entry + (isSibling ? step : (1 - grid[axis]) * step)];
        neighbors[6 * node + face] = found < 0 ? holder : found;
      }
    }
  }
  return neighbors;
}
