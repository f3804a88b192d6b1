import type { CoordinateMapping } from '../amr/geometry/coordinate-mapping';
import { product, type Vec3 } from '../amr/vec3';
import type { BrickShape } from './brick';

export interface Budget {
  bytes: number;
  /** The longest side of a 3D texture. */
  textureSide: number;
}

/** The fractions of the budget for all cached bricks, and for those of one view. The page and its readers take the rest. */
export const CACHE_SHARE = 0.66;
export const VIEW_SHARE = 0.64;

export interface LevelLattice {
  cellSize: Vec3;
  /** Cells of this level in one cell of the level before, per axis. */
  ratio: Vec3;
  /** Cells across the domain. */
  cells: Vec3;
}

/** The bricks of one level that refine one brick of the level before. They are read, kept and drawn together. */
export interface Family {
  level: number;
  /** The parent's coordinates. On the top level, those of a cube of `TOP_SPAN` bricks. */
  at: Vec3;
  /** How many bricks it has. */
  count: number;
}

export const TOP_SPAN: Vec3 = [4, 4, 4];

/** How an output is cut into bricks, for all of its fields. Levels count from the top, which may be a base level. */
export interface BrickLayout {
  dimensions: number;
  /** The domain's low corner, where all brick indices start. */
  corner: Vec3;
  /** For a grid that is not a uniform Cartesian one. */
  mapping?: CoordinateMapping;
  shape: BrickShape;
  levels: LevelLattice[];
  /** How many levels, made by averaging, come before the file's root level. */
  baseLevels: number;
  /** The top level, which is always resident. */
  top: Family[];
  /** All bricks are read at once, whatever the view. */
  isWhole: boolean;
  budget: Budget;
}

/** The shader gets a slot's coordinates in 10, 10 and 11 bits. */
const MAX_SLOTS: Vec3 = [1024, 1024, 2048];
const MAX_BRICKS = 2 ** 20;
/** The most entries in the table of children, which then fits in WebGL's smallest 2D texture. */
export const MAX_CHILDREN = 2 ** 22;

/** How many blocks fit along each axis of a 3D texture. */
export function slotLimits(block: Vec3, textureSide: number): Vec3 {
  return MAX_SLOTS.map((most, axis) => Math.min(most, Math.floor(textureSide / block[axis]))) as Vec3;
}

/** How many bricks the GPU can address. */
export const maxBricks = ({ padded }: BrickShape, textureSide: number): number =>
  Math.min(MAX_BRICKS, product(slotLimits(padded, textureSide)));

/** How many bricks fit, if half of them have a mask. */
export function brickCapacity(shape: BrickShape, { bytes, textureSide }: Budget): number {
  const each = 4 * (product(shape.padded) + product(shape.cells) / 2);
  return Math.min(Math.floor(bytes / each), maxBricks(shape, textureSide));
}
