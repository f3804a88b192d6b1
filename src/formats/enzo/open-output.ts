import type { Curvilinear, Dataset, Field } from '../../amr/dataset';
import type { ByteSource } from '../../io/byte-source';
import { COPY_AGAIN, DataError, damaged, missingParts } from '../../io/data-error';
import type { FileSet } from '../../io/file-set';
import { Hdf5Files } from '../../io/hdf5/file';
import { baseName, folderOf } from '../../io/paths';
import { orWarning } from '../reader/format';
import { cellsWanted } from '../reader/stored-boxes';
import { listFields, readField } from './fields';
import { GridFiles } from './grid-files';
import { readGridTable } from './hierarchy';
import { gridsByLevel, placeEnzoGrids } from './levels';
import { EnzoParameters } from './parameters';
import { particleDepositor, particleSets } from './particles';
import { storedGridFiles } from './storage';
import { type CodeUnits, isCosmological, readCodeUnits, unitOf } from './units';

const BOUNDARIES = 'LeftFaceBoundaryCondition';
const PERIODIC = 3;
const ZEUS = 2;
const DEPOSITED = 'particle_density';

/** Indexed by the parameter `Coordinate`, which only the MUSCL solvers use. */
const CURVILINEAR: Record<number, Curvilinear | undefined> = {
  1: { name: 'spherical', axes: ['spherical radius', 'polar angle', 'azimuth'] },
  2: { name: 'cylindrical', axes: ['cylindrical radius', 'length', 'azimuth'] },
};

function textParts(files: FileSet, path: string, hierarchyPath: string): [ByteSource, ByteSource] {
  const [parameters, hierarchy] = [files.open(path), files.open(hierarchyPath)];
  if (parameters && hierarchy) return [parameters, hierarchy];
  if (parameters && files.open(`${hierarchyPath}.hdf5`)) {
    throw new DataError(
      parameters.name,
      `Its grids are listed only in ${baseName(hierarchyPath)}.hdf5, which amrscope does not read.`,
      `Add ${baseName(hierarchyPath)}; Enzo writes it with HierarchyFileOutputFormat = 1 or 2.`,
    );
  }
  const missing = [path, hierarchyPath].filter((each) => !files.open(each));
  throw missingParts(`The Enzo output ${baseName(path)}`, missing.map(baseName));
}

function warningsOn({ file, isComplete }: EnzoParameters, units: CodeUnits | undefined): string[] {
  if (isComplete) return [];
  const lost = units ? 'Periodic axes' : 'Units, periodic axes';
  return [
    `${file} lacks its last lines and may be cut short. ${lost} and curved coordinates may be lost. ${COPY_AGAIN}`,
  ];
}

function notesOn(parameters: EnzoParameters, units: CodeUnits | undefined): string[] {
  const notes: string[] = [];
  if (units && isCosmological(parameters)) {
    const box = parameters.number('CosmologyComovingBoxSize');
    notes.push(`Physical units are proper ones at this redshift; one code length is ${box} comoving Mpc/h.`);
  }
  if (parameters.number('HydroMethod') === ZEUS) {
    notes.push(
      "Velocities are shown as stored: with the ZEUS solver, each is the value on the cell's low face.",
    );
  }
  return notes;
}

export async function openEnzo(fileSet: FileSet, path: string, hierarchyPath: string): Promise<Dataset> {
  const [parameterFile, hierarchyFile] = textParts(fileSet, path, hierarchyPath);
  const parameters = new EnzoParameters(parameterFile);
  const [rank] = parameters.require('TopGridRank');
  if (![1, 2, 3].includes(rank)) throw damaged(parameters.file, `TopGridRank is ${rank}, not 1, 2 or 3.`);
  const table = readGridTable(hierarchyFile, rank);
  const grids = gridsByLevel(table);
  const geometry = placeEnzoGrids(parameters, table, grids);
  const files = new GridFiles(await Hdf5Files.withLibraryOnDemand(fileSet), path, table);

  const { names, notes } = listFields(files, table, grids);
  const units = readCodeUnits(parameters);
  const warnings = warningsOn(parameters, units);
  const source = { files, table, grids, levels: geometry.levels, units };
  // Without fields, the particles are all that there is to show.
  const particles =
    names.length > 0 ? (orWarning(warnings, () => particleSets(source)) ?? []) : particleSets(source);
  const fields = names.map((name): Field => ({ name, unit: unitOf(name, units) }));
  const deposits = fields.length === 0;
  if (deposits) {
    if (particles.length === 0) throw damaged(table.file, 'Its grids hold neither fields nor particles.');
    fields.push({ name: DEPOSITED, unit: unitOf(DEPOSITED, units), derived: true });
    notes.push(
      `This output has only particles; ${DEPOSITED} is their mass in each cell, divided by its volume.`,
    );
  }

  const deposit = particleDepositor(source);
  const boundaries = parameters.has(BOUNDARIES) ? parameters.require(BOUNDARIES, rank) : [];
  const isPeriodic = (axis: number): boolean => axis < rank && boundaries[axis] === PERIODIC;
  const dataset: Dataset = {
    name: baseName(path),
    format: 'Enzo',
    dimensions: rank,
    ...geometry,
    periodic: [isPeriodic(0), isPeriodic(1), isPeriodic(2)],
    holdsMeans: true,
    curvilinear: CURVILINEAR[parameters.choice('Coordinate', 2) ?? 0],
    fields,
    time: parameters.number('InitialTime'),
    redshift: isCosmological(parameters) ? parameters.number('CosmologyCurrentRedshift') : undefined,
    lengthUnit: units && { name: 'cm', factor: units.length },
    timeUnit: units && { name: 's', factor: units.time },
    particles,
    attributes: parameters.attributes(),
    notes: [...notes, ...notesOn(parameters, units)],
    warnings,
    readPatch(level, patch, field, part) {
      const [grid, wanted] = [grids[level][patch], cellsWanted(geometry.levels[level], patch, part)];
      return deposits ? deposit(grid, wanted) : readField(files, table, grid, field, wanted);
    },
  };
  const isRemote = fileSet.list(folderOf(path)).length === 0;
  return {
    ...dataset,
    storage: { files: storedGridFiles(dataset, source, parameters), isRemote, hasObjectPerPiece: true },
  };
}
