import { product, type Vec3, vec3 } from '../amr/vec3';
import { type Brick, bricksAcross, SHARED } from './brick';
import type { Encoding } from './encoding';
import type { BrickLayout } from './layout';

/** One entry for each brick. A parent comes before its children. */
export interface BrickTree {
  level: Uint8Array;
  /** Three numbers a brick: its coordinates, counted in bricks of its level. */
  at: Float64Array;
  /** -1 on the top level. */
  parent: Int32Array;
  /** Where its part of `children` starts, or -1 if it has no children or they are not resident. */
  firstChild: Int32Array;
  /** The grid of top bricks, then each parent's grid of children, x fastest; -1 where there is no brick. */
  children: Int32Array;
  /** A set bit for each state among its cells. */
  states: Uint8Array;
  /** Two numbers a brick: the lowest and the highest texel that filtering can give. */
  range: Float32Array;
}

/** One field's brick for each node of a tree. */
export interface FieldBricks {
  encoding: Encoding;
  bricks: readonly Brick[];
}

/** Some bricks of one field, ready to draw, as plain data. Where a brick's children are left out, it stands in for them. */
export interface Volume extends FieldBricks, BrickLayout {
  /** The size of the top level. */
  rootCells: Vec3;
  /** Root cells of the dataset in one cell of the top level. */
  rootCoarsening: Vec3;
  tree: BrickTree;
  hasSharedCells: boolean;
  /** A search can lead to a brick that does not exist: the top level has holes, or patches do not nest. */
  hasGaps: boolean;
}

/** `parents` gives the index of each brick's parent, or -1. */
export function volumeOf(
  layout: BrickLayout,
  { encoding, bricks }: FieldBricks,
  parents: readonly number[],
): Volume {
  const { shape, levels, baseLevels } = layout;
  const count = bricks.length;
  const tree = {
    level: new Uint8Array(count),
    at: new Float64Array(3 * count),
    parent: Int32Array.from(parents),
    firstChild: new Int32Array(count).fill(-1),
    states: new Uint8Array(count),
    range: new Float32Array(2 * count),
  };
  const topGrid = bricksAcross(shape, levels[0].cells);
  const entries = new Int32Array(count);
  let [entryCount, topCount] = [product(topGrid), 0];
  for (let node = 0; node < count; node++) {
    const { level, at, states, low, high } = bricks[node];
    const [parent, grid] = [parents[node], level === 0 ? topGrid : levels[level].ratio];
    if (parent < 0) topCount++;
    else if (tree.firstChild[parent] < 0) {
      tree.firstChild[parent] = entryCount;
      entryCount += product(grid);
    }
    const inGrid = ((at[2] % grid[2]) * grid[1] + (at[1] % grid[1])) * grid[0] + (at[0] % grid[0]);
    entries[node] = (parent < 0 ? 0 : tree.firstChild[parent]) + inGrid;
    tree.level[node] = level;
    tree.at.set(at, 3 * node);
    tree.states[node] = states;
    tree.range[2 * node] = low;
    tree.range[2 * node + 1] = high;
  }
  const children = new Int32Array(entryCount).fill(-1);
  for (let node = 0; node < count; node++) children[entries[node]] = node;
  return {
    ...layout,
    encoding,
    bricks,
    rootCells: levels[0].cells,
    rootCoarsening: vec3((axis) =>
      levels.slice(1, baseLevels + 1).reduce((all, { ratio }) => all * ratio[axis], 1),
    ),
    tree: { ...tree, children },
    hasSharedCells: tree.states.some((states) => (states & (1 << SHARED)) !== 0),
    hasGaps: topCount < product(topGrid) || bricks.some(({ hasGaps }) => hasGaps),
  };
}
