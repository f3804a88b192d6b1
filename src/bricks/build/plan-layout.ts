import { boxCount, cellsIn, patchesIn } from '../../amr/box';
import type { Dataset } from '../../amr/dataset';
import { mappingOf } from '../../amr/geometry/coordinate-mapping';
import { domainBounds } from '../../amr/geometry/coordinates';
import { product, type Vec3, vec3 } from '../../amr/vec3';
import { oncePer } from '../../io/memoize';
import { type BrickShape, brickShape, bricksAcross } from '../brick';
import { BrickIndex, forBricksOf } from '../brick-index';
import { type BrickLayout, type Budget, brickCapacity, type Family, MAX_CHILDREN, TOP_SPAN } from '../layout';
import { type Pyramid, pyramidOf } from './pyramid';

/** Above this, reading everything would delay the first picture by seconds. */
const MANY_CELLS = 24e6;
/** The most cells of a top level that is read from the file, and of one that has to be averaged. */
const MAX_ROOT_CELLS = 2 ** 24;
const MAX_BASE_CELLS = 2 ** 21;
/** Below this, large bricks are worth their waste, since they draw faster. */
const CHEAP_BYTES = 96 * 2 ** 20;
const WORTHWHILE_SAVING = 0.6;

/** A small output is read whole before its first picture, so its statistics and its means are exact from the start. */
export const isSmall = oncePer(({ levels }: Dataset): boolean => cellsIn(levels) <= MANY_CELLS);

/** Whether the format's covered cells are meant to hold the mean of the finer ones. */
export const claimsMeans = ({ dataset, isNested, last }: Pyramid): boolean =>
  last === 0 || (dataset.holdsMeans === true && isNested);

/** The number of bricks, and of entries in the table of children. */
function countBricks(pyramid: Pyramid, shape: BrickShape): { bricks: number; entries: number } {
  const { dataset, last } = pyramid;
  let [bricks, entries] = [0, 0];
  let found = new BrickIndex(bricksAcross(shape, pyramid.lattice(last).cells));
  const add = (x: number, y: number, z: number): void => found.add(x, y, z);
  for (let level = last; level >= 0; level--) {
    const { boxes, ratio } = dataset.levels[level];
    for (let patch = 0; patch < boxCount(boxes); patch++)
      forBricksOf(boxes, patch, pyramid.corner(level), shape.cells, add);
    bricks += found.list.length;
    if (level === 0) break;
    const children = found.list;
    found = new BrickIndex(bricksAcross(shape, pyramid.lattice(level - 1).cells));
    for (const at of children) add(...vec3((axis) => Math.floor(at[axis] / ratio[axis])));
    entries += found.list.length * product(ratio);
  }
  return { bricks, entries: entries + product(found.grid) };
}

/** Small bricks waste less on scattered refinement, such as an octree's. */
function chooseShape(pyramid: Pyramid, budget: Budget): { shape: BrickShape; isWhole: boolean } {
  const { dimensions, levels } = pyramid.dataset;
  const [large, small] = [16, 8].map((side) => brickShape(side, dimensions));
  const cells = cellsIn(levels);
  if (!isSmall(pyramid.dataset))
    return { shape: cells / patchesIn(levels) < product(small.cells) ? small : large, isWhole: false };
  const bytesOf = (shape: BrickShape, bricks: number): number =>
    4 * bricks * (product(shape.padded) + product(shape.cells) / 2);
  const measure = (shape: BrickShape): { shape: BrickShape; isWhole: boolean; bytes: number } => {
    const { bricks, entries } = countBricks(pyramid, shape);
    const isWhole = bricks <= brickCapacity(shape, budget) && entries <= MAX_CHILDREN;
    return { shape, isWhole, bytes: bytesOf(shape, bricks) };
  };
  const first = measure(large);
  const isCompact =
    first.bytes < CHEAP_BYTES ||
    bytesOf(small, cells / product(small.cells)) >= WORTHWHILE_SAVING * first.bytes;
  if (first.isWhole && isCompact) return first;
  const second = measure(small);
  if (first.isWhole !== second.isWhole) return first.isWhole ? first : second;
  return second.bytes < WORTHWHILE_SAVING * first.bytes ? second : first;
}

/** The coarsest level that is drawn. It is always resident, so it gets at most a quarter of the budget. */
function topLevelOf(pyramid: Pyramid, shape: BrickShape, budget: Budget): number {
  const fits = (level: number): boolean => {
    const { cells } = pyramid.lattice(level);
    const isStored = level === 0 && (claimsMeans(pyramid) || isSmall(pyramid.dataset));
    return (
      product(cells) <= (isStored ? MAX_ROOT_CELLS : MAX_BASE_CELLS) &&
      product(bricksAcross(shape, cells)) <= Math.max(1, brickCapacity(shape, budget) / 4)
    );
  };
  let level = 0;
  while (!fits(level)) level--;
  return level;
}

function familiesOf(bricks: readonly Vec3[]): Family[] {
  const families = new Map<string, Family>();
  for (const brick of bricks) {
    const at = vec3((axis) => Math.floor(brick[axis] / TOP_SPAN[axis]));
    const family = families.get(String(at)) ?? { level: 0, at, count: 0 };
    family.count++;
    families.set(String(at), family);
  }
  return [...families.values()];
}

export function planLayout(dataset: Dataset, budget: Budget): BrickLayout {
  const mapping = mappingOf(dataset);
  if (dataset.curvilinear && !mapping)
    throw new Error(`The shape of a ${dataset.curvilinear.name} grid is not known.`);
  const pyramid = pyramidOf(dataset);
  const { shape, isWhole } = chooseShape(pyramid, budget);
  const top = isWhole ? 0 : topLevelOf(pyramid, shape, budget);
  const levels = Array.from({ length: pyramid.last + 1 - top }, (_, n) => pyramid.lattice(top + n));
  return {
    dimensions: dataset.dimensions,
    corner: domainBounds(dataset).min,
    mapping,
    shape,
    levels: levels.with(0, { ...levels[0], ratio: [1, 1, 1] }),
    baseLevels: Math.abs(top),
    top: familiesOf(pyramid.blocksIn(top, pyramid.domain(top), shape.cells)),
    isWhole,
    budget,
  };
}
