import type { BufferPool } from '../io/read-context';
import type { Unit } from '../units/unit';
import type { Box, Boxes } from './box';
import type { Dust } from './dust';
import type { Storage } from './stored-files';
import type { Attributes, Values } from './values';
import type { Vec3 } from './vec3';

export interface Level {
  cellSize: Vec3;
  /** Cells of this level in one cell of the level before, per axis. All 1 on level 0. */
  ratio: Vec3;
  /** The patches, in this level's indices. There may be none. */
  boxes: Boxes;
  /** Set where `inTiles` has cut patches into tiles: the index of each tile's original patch. */
  cutFrom?: Uint32Array;
}

export type { Unit };

export interface Field {
  name: string;
  unit?: Unit;
  /** Where the file stores the values, if not at cell centres. The reader averages them onto the centres. */
  centring?: 'node' | 'face';
  /** Computed by the reader from what is stored. */
  derived?: boolean;
}

export interface ParticleSet {
  name: string;
  count: number;
  /** Starts with the position: `x`, `y` and, in 3D, `z`, in the coordinates of the grid. */
  attributes: Field[];
  read(attribute: string): Float64Array;
}

/** Some cells of a box. */
export interface CellList {
  /** Each cell's index in the box, x fastest. */
  offsets: Uint32Array;
  values: Values;
}

/** What an axis measures; it sets the volume of a cell. */
export type AxisKind = 'length' | 'cylindrical radius' | 'spherical radius' | 'polar angle' | 'azimuth';

/** Describes a grid that is not a uniform Cartesian one. */
export interface Curvilinear {
  /** For display: "spherical", "cylindrical", "stretched Cartesian". */
  name: string;
  /** Includes the axes that a 1D or 2D grid lacks, which come last. */
  axes: [AxisKind, AxisKind, AxisKind];
  /** The file does not say where its cells are, so the grid cannot be drawn. */
  unknownShape?: boolean;
  /** For stretched grids: the position of a face from its index on level 0, which is fractional on finer levels. */
  face?(axis: number, rootIndex: number): number;
  /** For codes that give every position as x, y, z whatever the grid. The summary, probe and particles then do too. */
  cartesian?: { min: Vec3; max: Vec3; toGrid(position: Vec3): Vec3 };
}

/** What a 1D or 2D file says of an axis that it lacks. */
export interface MissingAxis {
  /** For display: "θ", "x3". */
  name: string;
  min: number;
  max: number;
  /** Where a slice cuts the axis; `min` and `max` are then the faces of the finest cut cells. */
  at?: number;
}

/**
 * One output of one simulation. On every level, cell i spans `origin + i x cellSize` to the same at i + 1.
 * An axis that the file does not have has one cell, index 0, with origin 0, size 1 and ratio 1.
 */
export interface Dataset {
  /** The name of the file or folder, for display. */
  name: string;
  /** For display: "Chombo", "Chombo (PLUTO)". */
  format: string;
  dimensions: number;
  origin: Vec3;
  /** In the indices of level 0. */
  domain: Box;
  levels: Level[];
  periodic: [boolean, boolean, boolean];
  /** No coarse patch lies beneath a fine one. */
  leavesOnly?: boolean;
  /** Covered cells hold about the mean of the finer ones, so they can stand in for a patch that is not read. */
  holdsMeans?: boolean;
  curvilinear?: Curvilinear;
  /** From axis `dimensions` on. Where the file says nothing, the grid stands for the whole range of an angle. */
  missingAxes?: (MissingAxis | undefined)[];
  fields: Field[];
  /** With embedded boundaries: the field that is 0 inside the solid. Those cells are not drawn. */
  solidWhereZero?: string;
  time?: number;
  redshift?: number;
  lengthUnit?: Unit;
  timeUnit?: Unit;
  particles: ParticleSet[];
  /** The grains of a radiative transfer model. A file of dust alone has 0 dimensions, no levels and no fields. */
  dust?: Dust[];
  attributes: Attributes;
  /** What the user should know about how the file was read, a sentence each. */
  notes: string[];
  /**
   * Notes that change what the picture or its numbers mean, such as damage or lost units. The page shows them
   * on the picture. A reader lists each here only, and `openDataset` puts them first among the notes as well.
   */
  warnings?: string[];
  /** The warnings that report damage to this output's own files. `openDataset` picks them. */
  damage?: string[];
  /** The pool that the reader takes buffers from during `withLentBuffers`. `openDataset` sets it. */
  buffers?: BufferPool;
  /**
   * How the values lie in the files, for the search for unwritten parts. Without this, only `amrscope check` looks for
   * them.
   */
  storage?: Storage;
  /**
   * Undefined where this patch lacks the field. Cells under a finer level may hold anything. `part` is a box inside
   * the patch, in the level's indices. A dataset may ignore it and give the whole patch, which the function
   * `readPatch` then cuts: a wrapper that does not pass it on is slow, but never wrong.
   */
  readPatch(level: number, patch: number, field: string, part?: Box): Values | undefined;
  /**
   * 0 where a finer level takes over, else 1. Only for trees, whose layout cannot break the geometry rules: providing
   * it skips the search for children and the check of those rules. Callers must not modify the mask.
   */
  childMask?(level: number, patch: number): Uint8Array;
  /** Bounds on a patch's values, where the file states them. Undefined for a field that the reader does not have. */
  statedRange?(level: number, patch: number, field: string): [min: number, max: number] | undefined;
  /**
   * Only for trees, whose patches are too small to read one by one: all stored cells of a box of one level at once.
   * Undefined for a field that the reader does not have, such as a formula, which is then read by patches.
   */
  readBox?(level: number, box: Box, field: string): CellList | undefined;
}

export type GridHierarchy = Pick<Dataset, 'dimensions' | 'origin' | 'levels' | 'domain'>;
