import type { Dataset, Unit } from './dataset';
import { AXES } from './vec3';

/** The root attribute in which an exported HDF5 file keeps, as JSON, what its format has no place for. */
export const EXPORT_RECORD = 'amrscope';

/** `nameOf` gives the name that a field has in the file. */
export function exportRecord(dataset: Dataset, nameOf: (field: string) => string): string {
  const { time, redshift, periodic, lengthUnit, timeUnit, fields, solidWhereZero } = dataset;
  const units = Object.fromEntries(fields.map(({ name, unit }) => [nameOf(name), unit]));
  const solid = solidWhereZero && nameOf(solidWhereZero);
  return JSON.stringify({ time, redshift, periodic, lengthUnit, timeUnit, units, solidWhereZero: solid });
}

const finite = (value: unknown): number | undefined =>
  Number.isFinite(value) ? (value as number) : undefined;

function unitOf(value: unknown): Unit | undefined {
  const { name, factor } = (value ?? {}) as Partial<Unit>;
  return typeof name === 'string' && finite(factor) ? { name, factor: factor as number } : undefined;
}

export function applyExportRecord(dataset: Dataset, text: string | undefined): void {
  if (text === undefined) return;
  let record: Partial<Dataset> & { units?: Record<string, unknown> };
  try {
    record = JSON.parse(text) ?? {};
  } catch {
    dataset.notes.push(`The attribute "${EXPORT_RECORD}" is not JSON, so the units are unknown.`);
    return;
  }
  dataset.time = finite(record.time);
  dataset.redshift = finite(record.redshift);
  dataset.lengthUnit = unitOf(record.lengthUnit);
  dataset.timeUnit = unitOf(record.timeUnit);
  dataset.solidWhereZero = dataset.fields.find(({ name }) => name === record.solidWhereZero)?.name;
  for (const axis of AXES)
    dataset.periodic[axis] = axis < dataset.dimensions && record.periodic?.[axis] === true;
  for (const field of dataset.fields) field.unit = unitOf(record.units?.[field.name]);
}
