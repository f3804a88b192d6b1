import type { Probe } from '../../amr/probe';
import type { Vec3 } from '../../amr/vec3';
import type { OpenDataset, Shown } from '../store';

export interface Reading extends Probe {
  /** It may outlast its dataset on screen by a moment. */
  dataset: OpenDataset;
  point: Vec3;
  /** The keys of `values`, in order: the shown field first. */
  fields: string[];
  /** How many more fields the file has. */
  unread: number;
}

/** Each field costs the reading of a patch, hence `mostFields`. Undefined where there is no cell. */
export async function readAt(
  { dataset, view }: Shown,
  point: Vec3,
  mostFields: number,
): Promise<Reading | undefined> {
  const stored = dataset.summary.fields.map(({ name }) => name);
  const all = [...new Set([view.field, view.colorField ?? view.field, ...stored])];
  const fields = all.slice(0, mostFields);
  const found = await dataset.worker.ask((reader) => reader.probe(point, fields));
  return found && { ...found, dataset, point, fields, unread: all.length - fields.length };
}
