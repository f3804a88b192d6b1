import type { Summary } from '../analysis/dataset-summary';
import type { BuiltColor } from '../bricks/build/build-volume';
import type { ParticleRequest } from '../bricks/particle-cloud';
import { describeBadField } from '../fields/formula';
import { usesColorField } from '../view/color-range';
import { defaultLook, rememberLooks } from '../view/defaults/look';
import { describeDropped } from '../view/link/link';
import { defaultParticleLook } from '../view/transfer/particle-look';
import type { Look, View } from '../view/view';
import { withoutLook } from '../view/view';
import type { DatasetDescription } from '../worker/methods';
import type { Job } from '../worker/protocol';
import { hasCode, isCancellation, JobError } from '../worker/protocol';
import { uploadBricks } from './brick-loader';
import type { OpenDataset } from './data-source';
import { buildField, buildFirstField, bytesOf, tryWithColor, withColor } from './first-bricks';
import { describeMismatch, isMadeFor } from './link-identity';
import { particleRequestOf } from './needs';
import type { SeriesStep } from './outputs';
import { describeSkipped, outputName, seriesStepsOf, withStepChanged } from './outputs';
import { withCachedDetail } from './refinement';
import type { Session } from './session';
import type { Loaded, LoadedColor, LoadTarget, Particles, Purpose, Series, SessionState } from './state';
import { isOpening, NO_DETAIL, requestedStep } from './state';

// The jobs that bring data to the screen.

/** A file that is valid, but has no picture. */
class NothingToDraw extends JobError {
  constructor(
    readonly summary: Summary,
    reason: string,
  ) {
    super('data', reason);
  }
}

function checkDrawable({ summary, mapping }: DatasetDescription): void {
  const { name, dimensions, geometry, fields } = summary;
  if (dimensions === 0) throw new NothingToDraw(summary, `${name} holds no grid. Its contents are below.`);
  if (geometry !== 'Cartesian' && !mapping)
    throw new NothingToDraw(
      summary,
      `${name}: Its grid is ${geometry}, and amrscope cannot tell from the file where its cells lie in space. The commands "amrscope info" and "amrscope probe" read its values.`,
    );
  if (fields.length === 0)
    throw new NothingToDraw(
      summary,
      `${name}: It holds no field on its grid, so there is nothing to draw. Open an output that has one.`,
    );
}

function readParticles(dataset: OpenDataset, request: ParticleRequest, job: Job): Promise<Particles> {
  return dataset.request('particles', [request], job).then(
    (cloud) => ({ request, cloud }),
    (failure: Error) => ({ request, failure }),
  );
}

async function loadField(
  session: Session,
  dataset: OpenDataset,
  field: string | undefined,
  job: Job,
): Promise<Loaded> {
  checkDrawable(dataset);
  const loaded = { dataset, ...(await buildFirstField(session, dataset, field, job)) };
  const { displayed } = session.state;
  if (dataset === displayed?.dataset) return { ...loaded, particles: displayed.particles };
  if (dataset.source !== displayed?.dataset.source) return loaded;
  // A time step loads its colour field and particles with its main field, so that they appear together.
  const colored = await tryWithColor(session, loaded, displayed.view.colorField, job);
  const request = particleRequestOf(dataset, displayed.view);
  return { ...colored, particles: request && (await readParticles(dataset, request, job)) };
}

export async function load(session: Session, target: LoadTarget, job: Job): Promise<void> {
  const { source, field } = target;
  const skipped: string[] = [];
  let tried = target.output;
  const keep = (result: Loaded | Error): void => {
    job.signal.throwIfAborted();
    session.update({ loaded: { target, result, skipped } });
  };
  async function loadOutput(output: string | undefined): Promise<void> {
    const { displayed, series } = session.state;
    const isDisplayed = source === displayed?.dataset.source && output === displayed.dataset.path;
    const name = series?.steps.find(({ path }) => path === output)?.name;
    const dataset = isDisplayed ? displayed.dataset.retain() : await source.open(output, job, name);
    tried = dataset.path;
    try {
      keep(await loadField(session, dataset, field, job));
    } finally {
      dataset.release();
    }
  }

  try {
    await loadOutput(target.output);
  } catch (fault) {
    // The newest output of a run may open and yet be unfinished. Then the one before it is shown.
    const mayFallBack =
      target.output === undefined &&
      tried !== undefined &&
      hasCode(fault, 'data') &&
      !(fault instanceof NothingToDraw);
    const outputs = mayFallBack ? await source.knownOutputs(job).catch(() => []) : [];
    const at = outputs.findIndex(({ path }) => path === tried);
    if (at > 0) skipped.push(describeSkipped(outputs[at].name, fault as Error));
    for (const { name, path } of outputs.slice(0, Math.max(0, at)).reverse()) {
      try {
        return await loadOutput(path);
      } catch (error) {
        job.signal.throwIfAborted();
        skipped.push(describeSkipped(name, error as Error));
      }
    }
    keep(fault as Error);
  }
}

const noGraphicsMemory = ({ summary }: OpenDataset, what: string): JobError =>
  new JobError(
    'graphics',
    `${summary.name}: There is no graphics memory left for ${what}. Close other tabs and try again.`,
  );

/**
 * Sends a field to the GPU and has `commit` display it. If the GPU is out of memory, it builds the field again with
 * less detail.
 */
async function present(
  session: Session,
  first: Loaded,
  colorFieldNow: () => string | null | undefined,
  job: Job,
  commit: (loaded: Loaded) => boolean,
): Promise<void> {
  const { dataset, particles } = first;
  const display = await session.obtainDisplay();
  for (let loaded = first; ; ) {
    loaded = withCachedDetail(session, await tryWithColor(session, loaded, colorFieldNow(), job));
    job.signal.throwIfAborted();
    await uploadBricks(display, loaded, job);
    if (commit(loaded)) return;
    if (!session.budgets.lower(dataset.source, bytesOf(loaded.volume))) throw noGraphicsMemory(dataset, 'it');
    loaded = { dataset, particles, ...(await buildField(session, dataset, loaded.fieldSummary.field, job)) };
  }
}

/** The view that the requested data gets. Without a view of its own, the camera stays and a field gets its last look. */
function wantedView(session: Session, { dataset, fieldSummary: { field } }: Loaded): Partial<View> {
  const { requested, displayed } = session.state;
  const { view, settings, link } = requested ?? {};
  if (view || !displayed || isOpening(session.state)) {
    // A range made for another field would only blank this one.
    const fitting = view?.field !== undefined && view.field !== field ? withoutLook(view) : view;
    // A link with an id holds a whole view, in which no particles means none.
    const isNew = isOpening(session.state) && !link?.id && !(view && 'particles' in view);
    return { ...(isNew && defaultParticleLook(dataset.summary)), ...fitting, ...settings };
  }
  const kept =
    dataset === displayed.dataset
      ? displayed.view
      : session.heldView.wanted(displayed.view, displayed.dataset.summary, dataset.summary, field);
  if (requested?.field !== field) return { ...kept, ...withoutLook(settings ?? {}), field };
  const keptRamp = usesColorField({ ...displayed.view, ...settings }) && { ramp: displayed.view.ramp };
  return { ...withoutLook(kept), ...session.looks.get(field), ...keptRamp, ...settings, field };
}

function seriesAfter(
  { series, displayed, requested }: SessionState,
  dataset: OpenDataset,
  purpose: Purpose,
): Series | undefined {
  if (dataset.source !== displayed?.dataset.source) {
    const steps = seriesStepsOf(dataset.outputs);
    return steps.length > 1 && purpose === 'screen'
      ? { steps, untimed: steps.map(({ path }) => path), direction: 1, playing: false }
      : undefined;
  }
  // Outputs that failed may have lacked only the other field.
  const isCleared = ({ path }: SeriesStep): boolean =>
    path === dataset.path || requested?.field !== undefined;
  return (
    series && {
      ...series,
      steps: series.steps.map((step) => (isCleared(step) ? { ...step, failure: undefined } : step)),
    }
  );
}

function commitRequest(session: Session, loaded: Loaded, skipped: string[]): boolean {
  const { state } = session;
  const { requested, displayed, awaited } = state;
  const { link, notices = [] } = requested ?? {};
  const isNew = isOpening(state);
  if (displayed && !isNew)
    rememberLooks(session.looks, displayed.view, displayed.fieldSummary, displayed.color?.fieldSummary);
  const wanted = wantedView(session, loaded);
  const { view, dropped } = session.fit(wanted, loaded);
  if (isNew) session.stepping.abort();
  else if (displayed && loaded.dataset !== displayed.dataset)
    session.heldView.remember(
      requested?.field ? { ...view, field: requested.field } : displayed.view,
      wanted,
      view,
    );

  const messages = [
    ...(link && loaded.dataset !== displayed?.dataset
      ? [...describeMismatch(link, loaded), ...link.problems]
      : []),
    ...notices,
    ...skipped,
    ...describeBadField(link?.view.field, loaded.dataset.summary),
    ...(link ? describeDropped(dropped) : []),
  ];
  // A link keeps waiting for its file if a different file was opened.
  const isStillAwaited = link && link === awaited && !isMadeFor(link, loaded);
  const change = {
    series: seriesAfter(state, loaded.dataset, session.purpose),
    notices: [...new Set([...(isNew ? [] : state.notices), ...messages])],
    ...(isNew && { awaited: isStillAwaited ? link : undefined, undrawn: undefined }),
  };
  return session.commit({ ...loaded, view }, change, true);
}

function failRequest(session: Session, error: Error): void {
  const { state } = session;
  const { requested, series, notices, attempt } = state;
  const step = series?.steps.find(({ path }) => path === requestedStep(state));
  if (isCancellation(error)) session.fail(error, { attempt: attempt + 1 });
  else if (step && series && requested) {
    const change = {
      series: { ...series, steps: withStepChanged(series.steps, step.path, { failure: error.message }) },
      notices: [...new Set([...notices, describeSkipped(step.name, error)])],
    };
    // A field that was chosen meanwhile is still wanted, but not the view of a link to this output.
    session.fail(error, change, requested.link?.file ? undefined : { ...requested, output: undefined });
  } else if (error instanceof NothingToDraw)
    session.finish({ undrawn: { summary: error.summary, reason: error.message } });
  // If the server fails, a copy of the file that is dropped instead still gets the view.
  else
    session.fail(error, {
      error,
      ...(isOpening(state) &&
        requested?.link?.sources.length &&
        requested.link.file && { awaited: requested.link }),
    });
}

/** Displays what was loaded for the request, or ends the request with its failure. */
export async function show(session: Session, job: Job): Promise<void> {
  const { loaded, requested } = session.state;
  if (!loaded) return;
  const { result, target, skipped } = loaded;
  try {
    // The panel that describes such a file is loaded with the display.
    if (result instanceof NothingToDraw) await session.obtainDisplay().catch(() => {});
    if (result instanceof Error) throw result;
    if (requested?.needsField && result.fieldSummary.field !== target.field)
      throw new JobError('data', `${outputName(result.dataset)}: It has no field "${target.field}".`);
    await present(
      session,
      result,
      () => wantedView(session, result).colorField,
      job,
      (each) => commitRequest(session, each, skipped),
    );
  } catch (error) {
    job.signal.throwIfAborted();
    failRequest(session, error as Error);
  }
}

/** Builds the field again within a smaller budget, when its detail or a new WebGL context has run out of memory. */
export async function shrink(session: Session, job: Job): Promise<void> {
  const { dataset, view, volume } = session.displayed;
  if (!session.state.detail.lacksMemory) session.budgets.lower(dataset.source, bytesOf(volume));
  const built = await buildField(session, dataset, view.field, job);
  await present(
    session,
    { dataset, ...built },
    () => session.displayed.view.colorField,
    job,
    (loaded) =>
      session.commit(
        { ...session.displayed, ...loaded, particles: session.displayed.particles },
        { detail: NO_DETAIL },
      ),
  );
}

/** A colour field that comes without a range gets the one that it last had, and its ramp. */
function withRememberedLook(view: View, { fieldSummary }: BuiltColor, looks: Map<string, Look>): View {
  if (view.colorMin !== null || view.colorMax !== null || view.colorScale !== null) return view;
  const remembered = looks.get(fieldSummary.field);
  const { scale, min, max, threshold, ramp } = remembered ?? defaultLook(fieldSummary, false);
  const range = { colorScale: scale, colorMin: min, colorMax: max, colorThreshold: threshold };
  return { ...view, ...range, ramp: remembered || min < 0 || view.min < 0 ? ramp : view.ramp };
}

/**
 * Reads the colour field that the view names. If that fails, the view goes back to the colour field that is already
 * loaded.
 */
export async function showColor(session: Session, job: Job): Promise<void> {
  const { dataset, view } = session.displayed;
  try {
    const { volume, families, ...loaded } = await withColor(
      session,
      session.displayed,
      view.colorField as string,
      job,
    );
    const color = loaded.color as LoadedColor;
    await uploadBricks(await session.obtainDisplay(), { ...loaded, volume, families }, job);
    const next = { ...session.displayed, volume, families, color };
    const fitted = session.fit(withRememberedLook(next.view, color, session.looks), next).view;
    if (!session.commit({ ...next, view: fitted })) throw noGraphicsMemory(dataset, 'a second field');
  } catch (error) {
    job.signal.throwIfAborted();
    session.report(error);
    session.setView({ colorField: session.displayed.color?.fieldSummary.field ?? null });
  }
}

export async function showParticles(session: Session, job: Job): Promise<void> {
  const { dataset, view } = session.displayed;
  const particles = await readParticles(dataset, particleRequestOf(dataset, view) as ParticleRequest, job);
  job.signal.throwIfAborted();
  session.commit({ ...session.displayed, particles });
}
