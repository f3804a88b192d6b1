import { boxSize } from '../amr/box';
import type { Choice } from '../amr/chosen-patches';
import { domainOnLevel } from '../amr/coordinates';
import type { Dataset } from '../amr/dataset';
import { product, type Vec3, vec3 } from '../amr/vec3';
import { atlasCapacity } from './atlas';
import { type BrickShape, brickShape } from './brick';

export interface Budget {
  bytes: number;
  /** The longest side of a 3D texture. */
  textureSide: number;
  /** The only patches to read. */
  patches?: Choice;
  /** Level 0 is a base made from the root, this much coarser, and the file's levels come after it. */
  baseRatio?: Vec3;
}

/** The level of the bricks that holds a level of the file. */
export function levelIn({ baseRatio }: Budget, fileLevel: number): number {
  return baseRatio ? fileLevel + 1 : fileLevel;
}

/** How a dataset becomes bricks within a budget. */
export interface Plan {
  shape: BrickShape;
  /** Levels that get bricks. Finer ones are averaged into the last of them. */
  levels: number;
  /** Root cells in one cell of a brick: above 1 only if even the root level is too large. */
  rootCoarsening: Vec3;
  bytes: number;
}

/** Entries of the table of children; with its width, this stays within WebGL's smallest 2D texture. */
const MOST_CHILDREN = 2 ** 22;
const MOST_BRICKS = 2 ** 20;
/** Below this, large bricks are worth their waste, since they draw faster. */
const CHEAP_BYTES = 96 * 2 ** 20;

type Places = Map<string, Vec3>;

function parentsOf(places: Places, ratio: Vec3): Places {
  const parents: Places = new Map();
  for (const at of places.values()) {
    const parent = vec3((axis) => Math.floor(at[axis] / ratio[axis]));
    parents.set(parent.join(), parent);
  }
  return parents;
}

function addPatches(places: Places, dataset: Dataset, level: number, { cells }: BrickShape): void {
  const { boxes } = dataset.levels[level];
  const { lo } = domainOnLevel(dataset, level);
  let [lastX, lastY, lastZ] = [-1, -1, -1];
  for (let at = 0; at < boxes.length; at += 6) {
    for (let z = Math.floor((boxes[at + 2] - lo[2]) / cells[2]); z * cells[2] < boxes[at + 5] - lo[2]; z++) {
      for (
        let y = Math.floor((boxes[at + 1] - lo[1]) / cells[1]);
        y * cells[1] < boxes[at + 4] - lo[1];
        y++
      ) {
        for (let x = Math.floor((boxes[at] - lo[0]) / cells[0]); x * cells[0] < boxes[at + 3] - lo[0]; x++) {
          if (x !== lastX || y !== lastY || z !== lastZ) places.set(`${x},${y},${z}`, [x, y, z]);
          [lastX, lastY, lastZ] = [x, y, z];
        }
      }
    }
  }
}

/** Bricks and entries of the table of children that each level adds, and where the root's bricks are. */
function countBricks(
  dataset: Dataset,
  shape: BrickShape,
): { bricks: number[]; children: number[]; roots: Places } {
  const bricks: number[] = [];
  const children: number[] = [];
  let places: Places = new Map();
  for (let level = dataset.levels.length - 1; level >= 0; level--) {
    addPatches(places, dataset, level, shape);
    bricks[level] = places.size;
    if (level === 0) break;
    places = parentsOf(places, dataset.levels[level].ratio);
    children[level] = places.size * product(dataset.levels[level].ratio);
  }
  return { bricks, children, roots: places };
}

/** About half of all bricks have a mask. */
function bytesOfBrick({ padded, cells }: BrickShape): number {
  return 4 * (product(padded) + product(cells) / 2);
}

/** How many bricks fit. */
export function roomFor(shape: BrickShape, { bytes, textureSide }: Budget): number {
  return Math.min(MOST_BRICKS, bytes / bytesOfBrick(shape), atlasCapacity(shape.padded, textureSide));
}

function planWith(dataset: Dataset, shape: BrickShape, budget: Budget): Plan {
  const room = roomFor(shape, budget);
  const { bricks, children, roots } = countBricks(dataset, shape);
  const rootCells = boxSize(dataset.domain);

  let factor = 1;
  const coarsening = (): Vec3 => vec3((axis) => Math.min(factor, rootCells[axis]));
  const rootGrid = (): number =>
    product(vec3((axis) => Math.ceil(rootCells[axis] / coarsening()[axis] / shape.cells[axis])));
  let count = bricks[0];
  while (count > Math.max(1, room) || rootGrid() > MOST_CHILDREN) {
    factor *= 2;
    count = parentsOf(roots, coarsening()).size;
  }

  let levels = 1;
  for (let entries = rootGrid(); factor === 1 && levels < bricks.length; levels++) {
    entries += children[levels];
    if (count + bricks[levels] > room || entries > MOST_CHILDREN) break;
    count += bricks[levels];
  }
  return { shape, levels, rootCoarsening: coarsening(), bytes: count * bytesOfBrick(shape) };
}

export function keepsEverything(dataset: Dataset, plan: Plan): boolean {
  return plan.levels === dataset.levels.length && product(plan.rootCoarsening) === 1;
}

/** Small bricks waste less on scattered refinement, such as an octree's. */
export function planBricks(dataset: Dataset, budget: Budget): Plan {
  const large = planWith(dataset, brickShape(16, dataset.dimensions), budget);
  if (keepsEverything(dataset, large) && large.bytes < CHEAP_BYTES) return large;
  const small = planWith(dataset, brickShape(8, dataset.dimensions), budget);
  if (small.levels !== large.levels) return small.levels > large.levels ? small : large;
  const asFine = product(small.rootCoarsening) <= product(large.rootCoarsening);
  return asFine && small.bytes < 0.6 * large.bytes ? small : large;
}

export function describeLoss(dataset: Dataset, plan: Plan): string[] {
  if (keepsEverything(dataset, plan)) return [];
  const last = dataset.levels.length - 1;
  const finer = plan.levels === last ? `Level ${last} is` : `Levels ${plan.levels} to ${last} are`;
  const loss =
    product(plan.rootCoarsening) > 1
      ? `The data is drawn ${Math.max(...plan.rootCoarsening)} times coarser than its root level`
      : `${finer} averaged into level ${plan.levels - 1}`;
  return [`${loss}: the full detail does not fit in graphics memory.`];
}
