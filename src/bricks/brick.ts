import { type Vec3, vec3 } from '../amr/vec3';
import type { Extremes } from '../analysis/field-summary';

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

export type ValueRange = [low: number, high: number];

/** A function of the output, the field, the level and the coordinates alone. It never changes. */
export interface Brick {
  level: number;
  /** In bricks of its level from the domain's low corner. */
  at: Vec3;
  /** Encoded, with ghost cells. */
  values: Float32Array;
  /** The child mask, unless all cells have the same state. */
  mask?: Uint32Array;
  /** A set bit for each state among its cells. */
  states: number;
  /** The lowest and the highest texel that filtering can give. */
  low: number;
  high: number;
  /** How many bricks of the next level lie in it. */
  childCount: number;
  /** Bounds on the values of the finer levels in it, where the file states them. */
  beneath?: ValueRange;
  /** Finer levels cover one of its cells only in part. */
  hasGaps: boolean;
}

export interface BrickBatch {
  /** The bricks of each family that was asked for. */
  families: Brick[][];
  /** Of the leaf cells in them, where they pass the extremes that were known. */
  extremes: Extremes;
}

/** What the objects around a brick's arrays take. */
export const BRICK_OVERHEAD_BYTES = 400;

export const bytesOfBrick = ({ values, mask }: Brick): number =>
  values.byteLength + (mask?.byteLength ?? 0) + BRICK_OVERHEAD_BYTES;
