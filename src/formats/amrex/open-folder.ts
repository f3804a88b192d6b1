import type { Dataset, Field, ParticleSet } from '../../amr/dataset';
import { isAllZero } from '../../amr/integrity/sections';
import { readHead } from '../../io/byte-source';
import { COPY_AGAIN, DataError } from '../../io/data-error';
import { compareNaturally } from '../../io/paths';
import { decodeText } from '../../io/text';
import { orWarning } from '../reader/format';
import { readOrionStars } from '../reader/orion-stars';
import { gridOf } from './grid';
import type { OutputHeader } from './header';
import { type AmrexLevel, openLevels } from './level-data';
import { isParticleHeader, openParticles, type StoredParticles } from './particles';
import type { PlotFolder } from './plot-folder';
import { periodicAxes, type RunSettings, readRunSettings, speciesOf } from './run-settings';
import { ROUNDING, storedFabFiles } from './storage';
import { type ProgramUnits, programUnitsOf, unitIn } from './units';

export const STAR_FILES = ['StarParticles', 'SinkParticles'];

/** No header names the particles' folders, so on a web server only the usual ones are found. */
const USUAL_PARTICLE_FOLDERS = ['particles', 'DM', 'Tracer'];

const VOLUME_FRACTIONS = ['vfrac', 'volFrac'];

function starsOf(folder: PlotFolder, warnings: string[]): ParticleSet[] {
  const read = (name: string): ParticleSet | undefined => {
    const source = folder.open(name);
    return source && readOrionStars(source, name);
  };
  return STAR_FILES.flatMap((name) => orWarning(warnings, () => read(name)) ?? []);
}

function particlesOf(
  folder: PlotFolder,
  dimensions: number,
  settings: RunSettings,
  warnings: string[],
): StoredParticles[] {
  const listed = folder.list();
  const subfolders = listed.filter((name) => name.endsWith('/')).map((name) => name.slice(0, -1));
  const read = (name: string): StoredParticles | undefined => {
    const header = folder.open(`${name}/Header`);
    if (header?.size === 0) throw new DataError(header.name, 'The file is empty.', COPY_AGAIN);
    if (header && isAllZero(readHead(header, 256)))
      throw new DataError(header.name, 'The file holds only zeros.', COPY_AGAIN);
    if (!header || !isParticleHeader(decodeText(readHead(header, 256)))) return undefined;
    return openParticles(folder, name, dimensions);
  };
  const likely = new Set([...USUAL_PARTICLE_FOLDERS, ...speciesOf(settings)]);
  const names = listed.length > 0 ? subfolders.sort(compareNaturally) : [...likely];
  return names.flatMap((name) => orWarning(warnings, () => read(name)) ?? []);
}

function fieldsOf(root: AmrexLevel, units?: ProgramUnits): Field[] {
  return [...root.fields].map(([name, { multiFab }]) => {
    const field: Field = { name };
    const nodalAxes = multiFab.header.nodal.filter(Boolean).length;
    if (nodalAxes > 0) field.centring = nodalAxes === 1 && multiFab.dimensions > 1 ? 'face' : 'node';
    if (units) field.unit = unitIn(units.fields, name);
    return field;
  });
}

export function openFolder(folder: PlotFolder, outputHeader: OutputHeader): Dataset {
  const { dimensions, time, notes, warnings } = outputHeader;
  const levels = openLevels(folder, outputHeader);
  const boxes = levels.map((level) => level.boxes);
  const settings: RunSettings = orWarning(warnings, () => readRunSettings(folder, warnings)) ?? {
    parameters: new Map(),
  };
  const stars = dimensions === 3 ? starsOf(folder, warnings) : [];
  const program = settings.program ?? (stars.length > 0 ? 'Orion' : undefined);
  const units = programUnitsOf({ ...settings, program });
  if (units?.note) notes.push(units.note);
  const periodic =
    outputHeader.periodic ?? orWarning(warnings, () => periodicAxes(settings, dimensions)) ?? [];
  const isPeriodic = (axis: number): boolean => axis < dimensions && periodic[axis] === true;
  const storedParticles = particlesOf(folder, dimensions, settings, warnings);
  const particles = storedParticles.map(({ files: _, ...set }) => ({
    ...set,
    attributes: set.attributes.map(({ name }) => ({ name, unit: unitIn(units?.particles, name) })),
  }));
  const parameters = [...settings.parameters].map(([name, { value }]) => [name, value]);
  const kind = outputHeader.fieldNames ? 'AMReX' : 'AMReX checkpoint';

  const dataset: Dataset = {
    name: folder.name,
    format: program ? `${kind} (${program})` : kind,
    dimensions,
    ...gridOf(folder.name, outputHeader, boxes),
    periodic: [isPeriodic(0), isPeriodic(1), isPeriodic(2)],
    holdsMeans: true,
    fields: fieldsOf(levels[0], units),
    solidWhereZero: VOLUME_FRACTIONS.find((name) => levels[0].fields.has(name)),
    time,
    redshift: settings.redshift,
    lengthUnit: units?.length,
    timeUnit: units?.time,
    particles: [...stars, ...particles].filter(({ count }) => count > 0),
    attributes: { ...Object.fromEntries(parameters), ...outputHeader.attributes },
    notes,
    warnings,
    readPatch(level, patch, field, part) {
      const location = levels[level].fields.get(field);
      return location?.multiFab.read(patch, location.component, part);
    },
    statedRange(level, patch, field) {
      const location = levels[level].fields.get(field);
      const [min, max] = location?.multiFab.extremesOf(patch, location.component) ?? [];
      return min <= max ? [min - ROUNDING * Math.abs(min), max + ROUNDING * Math.abs(max)] : undefined;
    },
  };
  const isRemote = folder.list().length === 0;
  // On a web server, particles cost no request until they are shown.
  const files = [
    ...storedFabFiles(folder, dataset, levels),
    ...(isRemote ? [] : storedParticles.flatMap((set) => set.files)),
  ];
  return { ...dataset, storage: { files, isRemote } };
}
