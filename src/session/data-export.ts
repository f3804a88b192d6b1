import { type DataRequest, requestProblem, requestProblemForGrid } from '../export/request/data-request';
import { valueMapOf } from '../view/camera/value-map';
import type { FigureSize } from '../view/figure-size';
import { sizeProblem } from '../view/figure-size';
import type { ExportedData } from '../worker/data-exporter';
import type { Job } from '../worker/protocol';
import type { Session } from './session';
import { jobOf } from './state';

/** Without `fields`, the field that is shown. */
export type DataExportOptions = Omit<DataRequest, 'fields'> & { fields?: string[]; signal?: AbortSignal };

/** The export continues if other data is opened meanwhile. */
export async function exportData(session: Session, options: DataExportOptions): Promise<ExportedData> {
  await session.until(({ requested }) => !requested);
  const { dataset, view } = session.displayed;
  if (jobOf(session.state, 'data')) throw new Error('Another export of data is under way.');
  const { signal, ...settings } = { ...options };
  const request = { ...settings, fields: settings.fields ?? [view.field] };
  const problem =
    requestProblem(request) ??
    (dataset.space.curved ? undefined : requestProblemForGrid(request, dataset.summary));
  if (problem) throw new TypeError(problem);
  const base = dataset.summary.name.replace(/(\.(hdf5|h5|vtkhdf|hdf|fits|rtin|rtout|athdf|vtk))+$/i, '');
  const stem = request.to === 'vdb' ? base : `${base}_export`;
  return session.scheduler.run('data', (job) => dataset.exportData(request, stem, job), { signal });
}

export const NO_VALUES =
  'Slices, projections and maxima have values. A volume or a surface has only colours.';

/** The numbers behind a figure of that size, as a FITS file. */
export async function valuesFits(session: Session, size: FigureSize, job: Job): Promise<Blob> {
  const problem = sizeProblem(size);
  if (problem) throw new RangeError(problem);
  await session.until(({ requested }) => !requested);
  const { view, dataset } = session.displayed;
  const map = valueMapOf(view, dataset.space, size);
  if (!map) throw new Error(NO_VALUES);
  dataset.retain();
  const { blob, notes } = await dataset.bricks.measure('values', [map], job).finally(() => dataset.release());
  // The notes of an earlier file may not hold for this one.
  const { notices, valuesNotes = [] } = session.state;
  const others = notices.filter((notice) => !valuesNotes.includes(notice));
  session.update({ notices: [...new Set([...others, ...notes])], valuesNotes: notes });
  return blob;
}
