import type { Dataset } from '../../amr/dataset';
import type { Dust } from '../../amr/dust';
import { patchesOn, piecesOf, sectionsByField } from '../../amr/integrity/sections';
import { checkCount } from '../../amr/limits';
import type { StoredFile } from '../../amr/stored-files';
import type { Attributes } from '../../amr/values';
import { DataError } from '../../io/data-error';
import type { Hdf5Group } from '../../io/hdf5/group';
import { inOrderOfWriting } from '../../io/hdf5/object';
import { compareNaturally } from '../../io/paths';
import { readAmrGrid } from './amr-grid';
import { readPopulations } from './dust';
import { cgs, type FieldReader, fieldReaders, findQuantities, type StoredQuantity } from './fields';
import type { HyperionGrid } from './grid';
import { cellsInBox } from './octree-box';
import { readOctreeGrid } from './octree-grid';
import { listSources, type Source, sourceParticles } from './sources';
import { CARTESIAN, CYLINDRICAL, readWallGrid, SPHERICAL } from './wall-grid';

/** The groups of a model. A stand-alone grid has only the first, and an input no `output`. */
export interface ModelGroups {
  grid: Hdf5Group;
  input?: Hdf5Group;
  output?: Hdf5Group;
}

/** Limits the sources that are listed, as models of galaxies have one for every star particle. */
const SOURCES_IN_ATTRIBUTES = 20;

function readGrid(geometry: Hdf5Group): HyperionGrid {
  const type = geometry.string('grid_type');
  if (type === 'amr') return readAmrGrid(geometry);
  if (type === 'oct') return readOctreeGrid(geometry);
  if (type === 'car') return readWallGrid(geometry, CARTESIAN);
  if (type === 'sph_pol') return readWallGrid(geometry, SPHERICAL);
  if (type === 'cyl_pol') return readWallGrid(geometry, CYLINDRICAL);
  throw new DataError(
    geometry.file.name,
    type === 'vor' ? 'Its grid is a Voronoi mesh, which is not read.' : `Its grid type "${type}" is unknown.`,
    'amrscope reads the AMR, octree, Cartesian, spherical and cylindrical grids of Hyperion.',
  );
}

interface Stage {
  name: string;
  quantities: StoredQuantity[];
}

function iterationsOf(output: Hdf5Group, quantitiesIn: (holder: Hdf5Group) => StoredQuantity[]): Stage[] {
  return output
    .childNames()
    .filter((name) => /^iteration_\d+$/.test(name))
    .sort(compareNaturally)
    .map((name) => ({ name, quantities: quantitiesIn(output.requireGroup(name)) }))
    .filter(({ quantities }) => quantities.length > 0);
}

/** The last iteration's fields get no suffix. Nor do those of the input that the last iteration lacks. */
function readersOf(given: StoredQuantity[], iterations: Stage[], dust: Dust[]): FieldReader[] {
  const final = iterations.at(-1)?.quantities ?? [];
  const finalNames = new Set(final.map(({ name }) => name));
  const isReplaced = ({ name }: StoredQuantity): boolean => finalNames.has(name);
  const earlier = [{ name: 'input', quantities: given.filter(isReplaced) }, ...iterations.slice(0, -1)];
  return [
    ...fieldReaders([...given.filter((quantity) => !isReplaced(quantity)), ...final], dust),
    ...earlier.flatMap(({ name, quantities }) => fieldReaders(quantities, dust, `@${name}`)),
  ];
}

function attributesOf({ input, output }: ModelGroups, geometry: Hdf5Group, sources: Source[]): Attributes {
  const prefixed = (prefix: string, group?: Hdf5Group): [string, Attributes[string]][] =>
    Object.entries(group?.attributes() ?? {}).map(([name, value]) => [prefix + name, value]);
  return Object.fromEntries([
    ...prefixed('', output),
    ...prefixed(output ? 'Input/' : '', input),
    ...prefixed('Geometry/', geometry),
    ...sources.slice(0, SOURCES_IN_ATTRIBUTES).flatMap(({ key, group }) => prefixed(`${key}/`, group)),
  ]);
}

/** The input and the output may be two files. */
function storedFiles(dataset: Dataset, readers: readonly FieldReader[]): StoredFile[] {
  const stored = readers.filter(({ field }) => !field.derived);
  return [...new Set(stored.map(({ array }) => array.file))].map((file) => ({
    source: () => file.source,
    pieces() {
      const arrays = inOrderOfWriting(
        [...new Set(stored.map(({ array }) => array))].filter((array) => array.file === file),
      );
      const levels = dataset.levels.map((_, level) => patchesOn(dataset, level));
      const sections = arrays.flatMap((array) => {
        const fields = stored.flatMap((reader) => (reader.array === array ? reader.field.name : []));
        return levels.flatMap((patches) =>
          levels.length === 1 ? sectionsByField(fields, patches) : { fields, patches },
        );
      });
      return piecesOf(dataset, sections);
    },
  }));
}

export function readModel(name: string, groups: ModelGroups): Dataset {
  const { input, output } = groups;
  const notes = new Set<string>();
  const warnings: string[] = [];
  const geometry = groups.grid.requireGroup('Geometry');
  const grid = readGrid(geometry);
  let fieldCount = 0;
  const quantitiesIn = (holder?: Hdf5Group, leftOut = notes): StoredQuantity[] => {
    const quantities = holder ? findQuantities(grid, geometry, holder, leftOut) : [];
    // Counted before a reader is made for each, since an array that was never written can claim any shape.
    for (const { populations = 1 } of quantities)
      fieldCount = checkCount(name, 'fields', fieldCount + populations);
    return quantities;
  };

  const iterations = output ? iterationsOf(output, quantitiesIn) : [];
  if (output && !output.string('date_ended')) warnings.push('The run that wrote this file did not finish.');
  if (output && iterations.length === 0)
    notes.add('No iteration has arrays; the fields are those of the input.');
  const dust = input ? readPopulations(input, notes, warnings) : [];
  const sources = input ? listSources(input) : [];
  const readers = [
    ...readersOf(quantitiesIn(groups.grid.group('Quantities')), iterations, dust),
    ...sources
      .filter(({ type }) => type === 'map')
      .flatMap(({ key, group }) => fieldReaders(quantitiesIn(group, new Set()), [], `@${key}`)),
  ];
  checkCount(name, 'fields', readers.length);
  if (readers.length === 0) notes.add('The grid holds no quantities, as in a model without dust.');

  const byName = new Map(readers.map((reader) => [reader.field.name, reader]));
  const dataset: Dataset = {
    name,
    format: `Hyperion (${grid.kind})`,
    dimensions: 3,
    ...grid.hierarchy,
    periodic: grid.periodic ?? [false, false, false],
    fields: [...byName.values()].map(({ field }) => field),
    lengthUnit: cgs('cm'),
    particles: sourceParticles(sources, notes),
    dust: dust.length > 0 ? dust : undefined,
    attributes: attributesOf(groups, geometry, sources),
    notes: [...notes],
    warnings,
    readPatch: (level, patch, field, part) => byName.get(field)?.read(level, patch, part),
    readBox(level, box, field) {
      const patches = byName.has(field) ? grid.patchesIn?.(level, box) : undefined;
      const values = patches && byName.get(field)?.read(level, patches);
      return patches && values && cellsInBox(grid.hierarchy.levels[level], patches, values, box);
    },
  };
  return {
    ...dataset,
    storage: { files: storedFiles(dataset, [...byName.values()]), hasObjectPerPiece: grid.kind === 'AMR' },
  };
}
