import { type Vec3, vec3 } from '../amr/vec3';

// The cell states of the child mask, which say which level draws a cell. The shader gets these numbers as defines.
/** A finer level takes over. The value is the average of that level's cells. */
export const COVERED = 0;
export const LEAF = 1;
/** A finer level takes over part of the cell, which happens only where patches do not nest. */
export const SHARED = 2;
/** No patch of this level is here, so a coarser level draws. */
export const ABSENT = 3;
/** The cell holds NaN or lies in a solid, so nothing is drawn. */
export const VOID = 4;

export function hasValue(state: number): boolean {
  return state <= SHARED;
}

/** The state of a brick without a mask, from its bit set of states. */
export function soleState(states: number): number {
  return 31 - Math.clz32(states);
}

/** Whether a bit set of states has several, so that the brick needs a mask. */
export const isMixed = (states: number): boolean => (states & (states - 1)) !== 0;

export interface BrickShape {
  cells: Vec3;
  /** Layers of ghost cells on each side: 1, or 0 on an axis that the data does not have. */
  ghost: Vec3;
  padded: Vec3;
}

export function brickShape(side: number, dimensions: number): BrickShape {
  const cells = vec3((axis) => (axis < dimensions ? side : 1));
  const ghost = vec3((axis) => (axis < dimensions ? 1 : 0));
  return { cells, ghost, padded: vec3((axis) => cells[axis] + 2 * ghost[axis]) };
}

/** How many bricks cover that many cells, per axis. */
export function bricksAcross({ cells }: BrickShape, domainCells: Vec3): Vec3 {
  return vec3((axis) => Math.ceil(domainCells[axis] / cells[axis]));
}

/** The index in a brick's padded arrays of a cell, given relative to the brick's corner. */
export function paddedOffset({ ghost, padded }: BrickShape, i: number, j: number, k: number): number {
  return ((k + ghost[2]) * padded[1] + j + ghost[1]) * padded[0] + i + ghost[0];
}

export interface Brick {
  /** The brick's coordinates, in bricks of its level from the domain's low corner. */
  at: Vec3;
  /** The brick's block index in the atlas. */
  number: number;
  values: Float32Array;
  states: Uint8Array;
  parent?: Brick;
}
