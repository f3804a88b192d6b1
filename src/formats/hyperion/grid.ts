import type { Box } from '../../amr/box';
import type { Dataset } from '../../amr/dataset';
import type { Values } from '../../amr/values';
import { DataError, damaged } from '../../io/data-error';
import type { Hdf5Dataset } from '../../io/hdf5/dataset';
import type { Hdf5Group } from '../../io/hdf5/group';

/** One patch or, of an octree, several: their values then follow each other. */
export type Patches = number | readonly number[];

/** Reads a quantity on one patch. `population` is the dust population, or undefined for a quantity without any. */
export type QuantityReader = (
  level: number,
  patch: Patches,
  population?: number,
  part?: Box,
) => Values | undefined;

/** The interface of all kinds of grid. A `holder` is an HDF5 group laid out like `Quantities`. */
export interface HyperionGrid {
  kind: string;
  hierarchy: Pick<Dataset, 'origin' | 'domain' | 'levels' | 'curvilinear' | 'childMask'>;
  /** Only for an octree: the patches that have cells in a box of a level. */
  patchesIn?(level: number, box: Box): number[];
  periodic?: Dataset['periodic'];
  /** The shape of the cells in the arrays of `sampleGroup`, slowest axis first. */
  sampleShape: number[];
  /** A group with one array of each of the holder's quantities. */
  sampleGroup(holder: Hdf5Group): Hdf5Group | undefined;
  reader(holder: Hdf5Group, name: string): QuantityReader;
}

/** Whether the array has the shape `cells`, after one more axis if it has populations. */
export function fitsCells(
  { shape }: Hdf5Dataset,
  cells: readonly number[],
  hasPopulations: boolean,
): boolean {
  const own = shape.slice(hasPopulations ? 1 : 0);
  return own.length === cells.length && own.every((size, axis) => size === cells[axis]);
}

export function shapeError(array: Hdf5Dataset, cells: readonly number[]): DataError {
  return new DataError(
    array.file.name,
    `${array.path} has the shape (${array.shape.join(', ')}), but the cells have (${cells.join(', ')}).`,
    'Check that the output and the input are from the same run, and that both are complete.',
  );
}

/** The leading index of one population in the array, once its shape is known to fit the cells. */
export function leadingIndex(array: Hdf5Dataset, cells: readonly number[], population?: number): number[] {
  if (!fitsCells(array, cells, population !== undefined)) throw shapeError(array, cells);
  return population === undefined ? [] : [population];
}

/** Hyperion counts from 1 and pads with zeros: `level_00001`, `dust_001`. */
export function numberedName(prefix: string, index: number, digits = 5): string {
  return `${prefix}_${String(index + 1).padStart(digits, '0')}`;
}

/** Tables are small, so a long one is a damaged header. */
const MAX_TABLE_ROWS = 2 ** 22;

/** Returns a function that gives the table's columns of numbers by name. */
export function readColumns(table: Hdf5Dataset): (name: string) => Float64Array {
  const { name: file } = table.file;
  if (table.length === 0 || table.length > MAX_TABLE_ROWS) {
    throw damaged(file, `The table ${table.path} has ${table.length} rows.`);
  }
  const columns = table.readTable();
  return (name) => {
    const column = columns.get(name);
    if (!(column instanceof Float64Array)) throw damaged(file, `${table.path} has no column "${name}".`);
    return column;
  };
}
