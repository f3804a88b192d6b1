import { type Vec3, vec3 } from '../amr/vec3';
import type { Selector } from '../bricks/select';
import type { Volume } from '../bricks/volume';
import { basisOf, EYE_DISTANCE } from '../view/camera';
import type { Shot } from './shot';

/** Cells smaller than this share of their distance from the centre would blur in float32. */
const PRECISION = 2 ** -12;

export function convergenceOf({ space, orthographic }: Shot): number {
  return space.flat || orthographic ? 0 : 1 / EYE_DISTANCE;
}

/** The columns of `uBasis`. */
export function basisMatrix({ view, space }: Shot): number[] {
  const { right, up, back } = basisOf(view, space.flat);
  return [...right, ...up, ...back];
}

/** The subtraction that float32 could not do. */
export function fromCentre({ view }: Shot, position: Vec3): Vec3 {
  return vec3((axis) => (position[axis] - view.center[axis]) / view.width);
}

export interface Lattices {
  /** Per level: the lattice point nearest to the view's centre. */
  points: Vec3[];
  fractions: number[];
  cellsPerUnit: number[];
}

/** On an axis that the data lacks, every position is in the middle of cell 0. */
export function latticesOf({ view }: Shot, { levels, corner, dimensions }: Volume): Lattices {
  const lattices: Lattices = { points: [], fractions: [], cellsPerUnit: [] };
  for (const { cellSize } of levels) {
    const centre = vec3((axis) =>
      axis < dimensions ? (view.center[axis] - corner[axis]) / cellSize[axis] : 0.5,
    );
    const point = vec3((axis) => (axis < dimensions ? Math.round(centre[axis]) : 0));
    lattices.points.push(point);
    lattices.fractions.push(...vec3((axis) => centre[axis] - point[axis]));
    lattices.cellsPerUnit.push(...vec3((axis) => (axis < dimensions ? view.width / cellSize[axis] : 1e-20)));
  }
  return lattices;
}

export function smallestCellOf(shot: Shot, { corner, dimensions }: Volume): Selector['smallestCell'] {
  const { view, space } = shot;
  const { back } = basisOf(view, space.flat);
  const centre = vec3((axis) => view.center[axis] - corner[axis]);
  const eye = vec3((axis) => centre[axis] + EYE_DISTANCE * view.width * back[axis]);
  const pixel = shot.smallestCell / Math.min(shot.width, shot.height);
  const convergence = convergenceOf(shot);
  const distance = (point: Vec3, low: Vec3, high: Vec3): number => {
    let squares = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      squares += Math.max(0, low[axis] - point[axis], point[axis] - high[axis]) ** 2;
    }
    return Math.sqrt(squares);
  };
  return (low, high) => {
    const widthThere = convergence > 0 ? convergence * distance(eye, low, high) : view.width;
    return Math.max(pixel * widthThere, PRECISION * distance(centre, low, high));
  };
}
