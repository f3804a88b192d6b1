import { product, type Vec3, vec3 } from '../amr/vec3';
import { type Atlas, atlasSize, atlasSlots, writeBlock } from './atlas';
import { type Brick, type BrickLevel, type BrickShape, bricksAcross } from './brick';
import { statesIn, writeMaskBoxes } from './mask-boxes';
import type { BrickTree, Volume } from './volume';

const isMixed = (states: number): boolean => (states & (states - 1)) !== 0;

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

function emptyAtlas<Data extends Float32Array | Uint32Array>(
  DataArray: new (length: number) => Data,
  count: number,
  block: Vec3,
  textureSide: number,
): Atlas<Data> {
  const slots = atlasSlots(count, block, textureSide);
  return { block, slots, data: new DataArray(product(atlasSize({ block, slots }))) };
}

/** Scales the brick's values and returns their range. Cells that filtering never reaches hold 0. */
function scaleValues({ values }: Brick, gain: number): [number, number] {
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

/** Moves the bricks' values, multiplied by `gain`, into an atlas. */
export function packValues(
  bricks: readonly Brick[],
  { padded }: BrickShape,
  gain: number,
  textureSide: number,
): Pick<Volume, 'values'> & Pick<BrickTree, 'valueSlot' | 'range'> {
  const values = emptyAtlas(Float32Array, bricks.length, padded, textureSide);
  const valueSlot = new Int32Array(bricks.length);
  const range = new Float32Array(2 * bricks.length);
  for (const [node, brick] of bricks.entries()) {
    range.set(scaleValues(brick, gain), 2 * node);
    valueSlot[node] = writeBlock(values, node, brick.values);
    // Frees it now, where the engine can, so that the values are not held twice until the next collection.
    (brick.values.buffer as { transfer?(length: number): unknown }).transfer?.(0);
  }
  return { values, valueSlot, range };
}

export function packBricks(
  levels: readonly BrickLevel[],
  gain: number,
  textureSide: number,
): Pick<Volume, 'tree' | 'values' | 'masks'> {
  const { shape } = levels[0];
  const bricks = levels.flatMap((level) => level.bricks);
  const { values, ...slots } = packValues(bricks, shape, gain, textureSide);
  const tree = { ...linkTree(levels), ...slots };
  const masks = emptyAtlas(Uint32Array, tree.states.filter(isMixed).length, shape.cells, textureSide);
  const mask = new Uint32Array(product(shape.cells));
  let maskCount = 0;
  for (const [node, brick] of bricks.entries()) {
    if (!isMixed(tree.states[node])) continue;
    writeMaskBoxes(shape, brick.states, levels[tree.level[node]].extentOf(brick), mask);
    tree.maskSlot[node] = writeBlock(masks, maskCount++, mask);
  }
  return { tree, values, masks };
}
