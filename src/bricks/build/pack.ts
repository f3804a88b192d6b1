import { product, vec3 } from '../../amr/vec3';
import { discard } from '../../io/read-context';
import { type Atlas, blockIn, buffersOfAtlas, emptyAtlas, slotOf } from '../atlas';
import { type Brick, bricksAcross, isMixed } from '../brick';
import type { BrickTree, Volume } from '../volume';
import type { BrickLevel, BrickStore } from './brick-store';
import { statesIn, writeMaskBoxes } from './mask-boxes';

function linkTree(levels: readonly BrickLevel[]): Omit<BrickTree, 'valueSlot' | 'range'> {
  const count = levels.reduce((sum, { bricks }) => sum + bricks.length, 0);
  const tree = {
    level: new Uint8Array(count),
    at: new Float64Array(3 * count),
    parent: new Int32Array(count),
    firstChild: new Int32Array(count).fill(-1),
    maskSlot: new Int32Array(count).fill(-1),
    states: new Uint8Array(count),
  };
  const { shape, domainCells } = levels[0];
  const rootGrid = bricksAcross(shape, domainCells);
  const nodes = new Map<Brick | undefined, number>();
  const entries = new Int32Array(count);
  let entryCount = product(rootGrid);

  for (const [index, level] of levels.entries()) {
    const grid = index === 0 ? rootGrid : level.ratio;
    for (const brick of level.bricks) {
      const node = nodes.size;
      const parent = nodes.get(brick.parent) ?? -1;
      nodes.set(brick, node);
      if (parent >= 0 && tree.firstChild[parent] < 0) {
        tree.firstChild[parent] = entryCount;
        entryCount += product(grid);
      }
      const [x, y, z] = vec3((axis) => brick.at[axis] % grid[axis]);
      entries[node] = (parent < 0 ? 0 : tree.firstChild[parent]) + (z * grid[1] + y) * grid[0] + x;
      tree.level[node] = index;
      tree.at.set(brick.at, 3 * node);
      tree.parent[node] = parent;
      tree.states[node] = statesIn(shape, brick.states, level.extentOf(brick));
    }
  }
  const children = new Int32Array(entryCount).fill(-1);
  for (let node = 0; node < count; node++) children[entries[node]] = node;
  return { ...tree, children };
}

/** Scales the brick's values and returns their range. Cells that filtering never reaches hold 0. */
export function scaleValues({ values }: Brick, gain: number): [number, number] {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let n = 0; n < values.length; n++) {
    const value = values[n] * gain;
    values[n] = value;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

const newMasks = (length: number): Uint32Array => new Uint32Array(length);

/** Multiplies the bricks' values by `gain`, and makes their tree and masks. */
export function packBricks(
  { levels, arrays: { values, states } }: BrickStore,
  gain: number,
  textureSide: number,
): Pick<Volume, 'tree' | 'values' | 'masks'> {
  const { shape } = levels[0];
  const bricks = levels.flatMap((level) => level.bricks);
  const tree = {
    ...linkTree(levels),
    valueSlot: Int32Array.from(bricks, ({ number }) => slotOf(values, number)),
    range: new Float32Array(2 * bricks.length),
  };
  const masks: Atlas<Uint32Array> = emptyAtlas(tree.states.filter(isMixed).length, shape.cells, textureSide);
  let maskCount = 0;
  for (const [node, brick] of bricks.entries()) {
    tree.range.set(scaleValues(brick, gain), 2 * node);
    if (!isMixed(tree.states[node])) continue;
    const extent = levels[tree.level[node]].extentOf(brick);
    writeMaskBoxes(shape, brick.states, extent, blockIn(masks, maskCount, newMasks));
    tree.maskSlot[node] = slotOf(masks, maskCount++);
  }
  for (const buffer of buffersOfAtlas(states)) discard(buffer);
  return { tree, values, masks };
}
