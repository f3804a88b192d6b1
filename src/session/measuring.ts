import type { Vec3 } from '../amr/vec3';
import type { FieldSummary } from '../analysis/field-summary';
import type { Probe } from '../analysis/probe';
import type { FieldBricks } from '../bricks/volume';
import { surroundingsIn } from '../render/frame/scene';
import type { ScreenPoint } from '../view/camera/camera';
import { pixelMapOf } from '../view/camera/value-map';
import { colorRangeOf, usesColorField } from '../view/color-range';
import { defaultLook } from '../view/defaults/look';
import { fittedRange, visibleExtremes } from '../view/defaults/range';
import { linePlot, profilePlot } from '../view/plots/grid-plots';
import type { Plot } from '../view/plots/plot';
import { plotEndsOf, plotLengthOf } from '../view/plots/plot-ends';
import type { View } from '../view/view';
import type { Job } from '../worker/protocol';
import { JobError } from '../worker/protocol';
import type { OpenDataset } from './data-source';
import { lacksColumnRange } from './needs';
import { isCoarse } from './refinement';
import type { Session } from './session';
import type { Displayed } from './state';

// Numbers from the stored values, and ranges from the picture.

export interface ProbeReading extends Probe {
  /** The dataset that was probed, which may no longer be the displayed one. */
  dataset: OpenDataset;
  point: Vec3;
  /** The keys of `values`, in order: the shown field first. */
  fields: string[];
  /** How many more fields the file has. */
  unread: number;
  /** In a projection or a maximum: the value that the pixel's colour stands for. */
  pixel?: number;
}

interface ProbeOptions {
  /** Each field costs a read. */
  maxFields: number;
  /** The position in the picture that shows the point, if its pixel's own value is wanted too. */
  screenPoint?: ScreenPoint;
  signal?: AbortSignal;
}

/** Undefined where there is no cell. */
export function probeAt(
  session: Session,
  point: Vec3,
  { maxFields, screenPoint, signal }: ProbeOptions,
): Promise<ProbeReading | undefined> {
  const { dataset, view } = session.displayed;
  const stored = dataset.summary.fields.map(({ name }) => name);
  const all = [...new Set([view.field, view.colorField ?? view.field, ...stored])];
  const fields = all.slice(0, maxFields);
  const map = screenPoint && view.mode !== 'slice' ? pixelMapOf(view, dataset.space, screenPoint) : undefined;
  const work = async (job: Job): Promise<ProbeReading | undefined> => {
    const found = await dataset.bricks.measure('probe', [point, fields], job);
    const pixel = found && map && (await dataset.bricks.measure('pixels', [map], job))[0];
    return found && { ...found, dataset, point, fields, pixel, unread: all.length - fields.length };
  };
  return session.scheduler.run('probe', work, { signal });
}

/** `particle` is an index into the cloud. */
export function pickParticle(session: Session, particle: number | undefined): void {
  const picked = particle === undefined ? undefined : { particle };
  session.update({ picked });
  const { displayed } = session.state;
  const cloud = displayed?.particles?.cloud;
  if (!displayed || !cloud || !picked) return;
  const work = async (job: Job): Promise<void> => {
    const values = await displayed.dataset.request(
      'particle',
      [cloud.set, cloud.indices[picked.particle]],
      job,
    );
    if (session.state.picked === picked) session.update({ picked: { ...picked, values } });
  };
  session.scheduler.run('probe', work).catch((error: unknown) => {
    if (session.state.picked !== picked) return;
    session.update({ picked: undefined });
    session.report(error);
  });
}

async function plotOf({ dataset, view }: Displayed, job: Job): Promise<Plot> {
  const { summary, space } = dataset;
  const ends = plotEndsOf(view, space);
  const { plotFrom, plotTo } = ends;
  const length = plotLengthOf(ends, summary.dimensions);
  if (length === 0) throw new JobError('argument', 'Both ends lie at one point. Move one of them.');
  if (!Number.isFinite(length * length))
    throw new JobError('argument', 'The ends lie too far apart. Move them nearer to the data.');
  const plot =
    view.plot === 'line'
      ? linePlot(
          await dataset.bricks.measure('line', [view.field, plotFrom, plotTo], job),
          ends,
          view,
          summary,
        )
      : profilePlot(
          await dataset.bricks.measure('profile', [view.field, plotFrom, plotTo, view.plotBins], job),
          view,
          summary,
        );
  if (plot.curves[0].y.some(Number.isFinite)) return plot;
  throw new JobError('argument', `The ${view.plot} meets no cell with a value. Move it into the data.`);
}

export async function measurePlot(session: Session, job: Job): Promise<void> {
  const { displayed } = session;
  const result = await plotOf(displayed, job).catch((error: Error) => error);
  job.signal.throwIfAborted();
  // During the job's grace period, the kind of plot or the output may have changed.
  const { dataset, view } = session.displayed;
  if (view.plot === displayed.view.plot && dataset === displayed.dataset) session.update({ plot: result });
}

/** In a volume or on a surface: the values around the centre, with an opacity that suits the new range. */
function fitToSurroundings({
  view,
  volume,
  dataset: { space },
  fieldSummary,
  color,
}: Displayed): Partial<View> {
  const valuesOf = (atlas: FieldBricks, summary: FieldSummary): number[] => [
    ...surroundingsIn(volume, space, view, atlas).values,
    ...visibleExtremes(summary, view, space),
  ];
  const ends = fittedRange(view, valuesOf(volume, fieldSummary));
  const colors = color && fittedRange(colorRangeOf(view), valuesOf(color.layer, color.fieldSummary));
  const colorEnds = colors ? { colorMin: colors.min, colorMax: colors.max } : {};
  if (!ends) return colorEnds;
  const { opacity, contrast, density } = defaultLook(fieldSummary, false, { ...view, ...ends });
  // A surface at a value that does not occur in the view shows nothing, so it is chosen again.
  const surface =
    view.surface !== null && view.surface > ends.min && view.surface < ends.max ? view.surface : null;
  return {
    ...ends,
    ...colorEnds,
    surface,
    ...(view.shells.length > 0 ? {} : { opacity, contrast, density }),
  };
}

/** Undefined if the picture has no values, or came to show another quantity meanwhile. */
async function fitToPicture(session: Session, { signal }: Job): Promise<Partial<View> | undefined> {
  const { view, stream, color } = session.displayed;
  const ends = fittedRange(colorRangeOf(view), await (await session.obtainDisplay()).shownValues());
  signal.throwIfAborted();
  const now = session.displayed;
  if (
    !ends ||
    now.stream !== stream ||
    now.color?.stream !== color?.stream ||
    now.view.mode !== view.mode ||
    now.view.scale !== view.scale
  )
    return undefined;
  if (usesColorField(view)) return { colorMin: ends.min, colorMax: ends.max };
  return view.mode === 'projection' ? { columnMin: ends.min, columnMax: ends.max } : ends;
}

export function fitRangeToVisible(session: Session): void {
  const { displayed } = session.state;
  if (!displayed) return;
  if (displayed.view.mode === 'volume' || displayed.view.mode === 'surface')
    session.setView(fitToSurroundings(displayed));
  else session.track(async (job) => session.setView((await fitToPicture(session, job)) ?? {}));
}

/** A projection's range cannot be derived from the field's, so it is measured when it is first needed. */
export async function measureColumns(session: Session, job: Job): Promise<void> {
  const isFromCoarse = session.purpose !== 'film' && isCoarse(session);
  const fitted = await fitToPicture(session, job);
  const { view } = session.displayed;
  if (!fitted || !lacksColumnRange(view)) return;
  session.update({ measuredColumns: { ...fitted, isFromCoarse } });
  session.replaceView(() => ({
    ...view,
    columnMin: view.columnMin ?? fitted.columnMin,
    columnMax: view.columnMax ?? fitted.columnMax,
  }));
}
