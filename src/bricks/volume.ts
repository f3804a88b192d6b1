import type { CoordinateMapping } from '../amr/geometry/coordinate-mapping';
import type { Vec3 } from '../amr/vec3';
import { type Atlas, buffersOfAtlas } from './atlas';
import type { BrickShape } from './brick';
import type { Encoding } from './encoding';
import type { Budget } from './plan';

/** One entry for each brick, coarse levels first, so a parent comes before its children. */
export interface BrickTree {
  level: Uint8Array;
  /** Three numbers a brick: its coordinates, counted in bricks of its level. */
  at: Float64Array;
  /** -1 on the root level. */
  parent: Int32Array;
  /** Where its part of `children` starts, or -1. */
  firstChild: Int32Array;
  /** The grid of root bricks, then each parent's grid of children, x fastest; -1 where there is no brick. */
  children: Int32Array;
  valueSlot: Int32Array;
  /** -1 where all cells have the same state. */
  maskSlot: Int32Array;
  /** A set bit for each state among its cells. */
  states: Uint8Array;
  /** Two numbers a brick: the lowest and the highest texel that filtering can give. */
  range: Float32Array;
}

export interface FieldAtlas {
  encoding: Encoding;
  values: Atlas<Float32Array>;
}

/** One field of a dataset, ready to draw, as plain data. */
export interface Volume extends FieldAtlas {
  dimensions: number;
  /** The domain's low corner, where all brick indices start. */
  corner: Vec3;
  /** For a grid that is not a uniform Cartesian one. */
  mapping?: CoordinateMapping;
  budget: Budget;
  /** How many levels, made by averaging, come before the file's root level. */
  baseLevels: number;
  shape: BrickShape;
  rootCells: Vec3;
  /** Root cells of the dataset in one of the volume. */
  rootCoarsening: Vec3;
  levels: { cellSize: Vec3; ratio: Vec3 }[];
  tree: BrickTree;
  hasSharedCells: boolean;
  /** A search can lead to a brick that does not exist: the root level has holes, or patches do not nest. */
  hasGaps: boolean;
  masks: Atlas<Uint32Array>;
}

export function buffersOf({ tree, values, masks }: Volume): ArrayBuffer[] {
  return [
    ...Object.values(tree).map((array) => array.buffer),
    ...buffersOfAtlas(values),
    ...buffersOfAtlas(masks),
  ];
}
