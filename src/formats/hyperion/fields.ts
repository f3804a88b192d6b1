import type { Box } from '../../amr/box';
import type { Field, Unit } from '../../amr/dataset';
import { type Dust, temperatureCurve } from '../../amr/dust';
import { checkCount } from '../../amr/limits';
import type { Values } from '../../amr/values';
import { DataError } from '../../io/data-error';
import type { Hdf5Dataset } from '../../io/hdf5/dataset';
import type { Hdf5Group } from '../../io/hdf5/group';
import { compareNaturally } from '../../io/paths';
import { fitsCells, type HyperionGrid, type Patches, type QuantityReader, shapeError } from './grid';

export interface StoredQuantity {
  name: string;
  /** Undefined for an array without a dust axis. */
  populations?: number;
  /** One of the quantity's arrays, which tells where they are stored. */
  array: Hdf5Dataset;
  read: QuantityReader;
}

/** These arrays must fit the cells. Any other that does not is taken for a table stored beside them. */
const ESSENTIAL = new Set(['density', 'specific_energy']);

/** A spectrum for every cell and its bins: too many numbers a cell to offer as fields. */
const SPECTRUM = /^specific_energy_spectrum/;

/** Links are matched by file name alone, and `model.rtin` is a common name. */
function checkSameGrid(array: Hdf5Dataset, geometry: Hdf5Group): void {
  if (array.file === geometry.file) return;
  const [own, wanted] = [array.string('geometry'), geometry.string('geometry')];
  if (!own || !wanted || own === wanted) return;
  throw new DataError(
    array.file.name,
    `${array.path} was computed on another grid than the one in ${geometry.file.name}.`,
    'Open it together with the input of its own run.',
  );
}

/** The cell arrays of `holder`, which is laid out like `Quantities`. Others are named in `notes`. */
export function findQuantities(
  grid: HyperionGrid,
  geometry: Hdf5Group,
  holder: Hdf5Group,
  notes: Set<string>,
): StoredQuantity[] {
  const sample = grid.sampleGroup(holder);
  return (sample?.childNames().sort(compareNaturally) ?? []).flatMap((name) => {
    const array = sample?.dataset(name);
    if (!array) return [];
    const hasPopulations = array.shape.length > grid.sampleShape.length;
    const fits = fitsCells(array, grid.sampleShape, hasPopulations);
    if (!fits && ESSENTIAL.has(name)) throw shapeError(array, grid.sampleShape);
    if (!fits || !array.isNumeric || SPECTRUM.test(name)) {
      notes.add(`${name} is left out: it is not one number for each cell or dust population.`);
      return [];
    }
    checkSameGrid(array, geometry);
    const populations = hasPopulations ? checkCount(array.file.name, 'fields', array.shape[0]) : undefined;
    return [{ name, populations, array, read: grid.reader(holder, name) }];
  });
}

export interface FieldReader {
  field: Field;
  /** One of the HDF5 arrays of the field's quantity. */
  array: StoredQuantity['array'];
  read(level: number, patch: Patches, part?: Box): Values | undefined;
}

type Reader = Omit<FieldReader, 'array'>;

export const cgs = (name: string): Unit => ({ name, factor: 1 });

const UNITS = new Map([
  ['density', cgs('g/cm³')],
  ['density_diff', cgs('g/cm³')],
  ['specific_energy', cgs('erg/s/g')],
  ['temperature', cgs('K')],
]);

function totalOf({ name, populations = 1, read }: StoredQuantity): Reader {
  return {
    field: { name: `${name}[total]`, unit: UNITS.get(name), derived: true },
    read(level, patch, part) {
      let total: Float64Array | undefined;
      for (let population = 0; population < populations; population++) {
        const values = read(level, patch, population, part);
        if (!values) return undefined;
        total ??= new Float64Array(values.length);
        for (let n = 0; n < total.length; n++) total[n] += values[n];
      }
      return total;
    },
  };
}

function temperatureOf({ read }: StoredQuantity, dust: Dust): Reader {
  let curve: ((specificEnergy: number) => number) | undefined;
  return {
    field: { name: `temperature[${dust.population}]`, unit: UNITS.get('temperature'), derived: true },
    read(level, patch, part) {
      const energies = read(level, patch, dust.population, part);
      if (!energies) return undefined;
      curve ??= temperatureCurve(dust);
      const temperatures = new Float64Array(energies.length);
      for (let n = 0; n < energies.length; n++) temperatures[n] = curve(energies[n]);
      return temperatures;
    },
  };
}

function fieldsOf(quantity: StoredQuantity, dust: readonly Dust[]): Reader[] {
  const { name, populations, read } = quantity;
  const unit = UNITS.get(name);
  if (populations === undefined)
    return [{ field: { name, unit }, read: (level, patch, part) => read(level, patch, undefined, part) }];

  const stored = Array.from(
    { length: populations },
    (_, population): Reader => ({
      field: { name: `${name}[${population}]`, unit },
      read: (level, patch, part) => read(level, patch, population, part),
    }),
  );
  if (name === 'density' && populations > 1) return [totalOf(quantity), ...stored];
  if (name !== 'specific_energy') return stored;
  const heated = dust.filter(({ population = 0 }) => population < populations);
  return [...stored, ...heated.map((grains) => temperatureOf(quantity, grains))];
}

/** Stored and derived fields, density first. `suffix` tells one stage of a run from the others. */
export function fieldReaders(
  quantities: readonly StoredQuantity[],
  dust: readonly Dust[],
  suffix = '',
): FieldReader[] {
  return quantities
    .toSorted((a, b) => Number(b.name === 'density') - Number(a.name === 'density'))
    .flatMap((quantity) =>
      fieldsOf(quantity, dust).map(({ field, read }) => ({
        field: { ...field, name: field.name + suffix },
        array: quantity.array,
        read,
      })),
    );
}
