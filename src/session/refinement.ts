import type { Brick } from '../bricks/brick';
import type { Choice } from '../bricks/cache/choose-bricks';
import { CACHE_SHARE } from '../bricks/layout';
import { delay } from '../io/delay';
import { withoutMeasured } from '../view/defaults/untouched';
import type { Job } from '../worker/protocol';
import { hasCode, isCancellation, JobError } from '../worker/protocol';
import { BrickLoader, uploadBricks } from './brick-loader';
import { demandOf, type Picture } from './demand';
import { withExtremesShown } from './found-extremes';
import type { Session } from './session';
import type { Displayed, Loaded, SessionState } from './state';
import { jobOf, MAX_RETRIES, streamsOf } from './state';

// For an output that is too large to read at once: whenever the view comes to rest, bring the bricks that it needs.

const REST_MILLISECONDS = 100;
const STATISTICS_REST_MILLISECONDS = 500;
const MIN_MILLISECONDS_BETWEEN_PICTURES = 400;
/** While bricks arrive, drawing gets at most this fraction of the time. Without a GPU it takes the readers' cores. */
const DRAWING_SHARE = 0.25;

/** From 0 to 1, while finer levels are being read, or the means that they need. */
export function refinementProgress(state: SessionState): number | undefined {
  return (jobOf(state, 'means') ?? jobOf(state, 'refine'))?.progress?.fraction;
}

/** Leaves the picture as it is until the view moves. */
export function stopRefining(session: Session): void {
  const { displayed, detail } = session.state;
  session.update({ detail: { ...detail, stoppedAt: displayed?.view, failures: 0 } });
}

/** The failure of a refinement, which the next successful one clears. */
class RefinementError extends JobError {}

function failRefinement(session: Session, error: unknown): void {
  const { detail, displayed } = session.state;
  if (isCancellation(error)) stopRefining(session);
  else if (hasCode(error, 'memory') && displayed && session.budgets.lower(displayed.dataset.source))
    session.update({ detail: { ...detail, lacksMemory: true } });
  else {
    const { code = 'data', message } = error as JobError;
    const failures = detail.failures + 1;
    const next =
      failures <= MAX_RETRIES ? 'the rest is tried again in a moment' : 'moving the view tries again';
    const hint = session.purpose === 'screen' ? ` The coarser levels stay on screen, and ${next}.` : '';
    session.update({
      error: new RefinementError(code, message + hint),
      detail: { ...detail, failures, stoppedAt: displayed?.view },
    });
  }
}

/** Waits 1, 2, 4 and so on seconds after each failure. */
export async function retryRefinement(session: Session, { signal }: Job): Promise<void> {
  await delay(500 * 2 ** session.state.detail.failures, signal);
  session.update({ detail: { ...session.state.detail, stoppedAt: undefined } });
}

function pictureOf(session: Session, { dataset }: Loaded): Picture {
  const pixels = session.display?.pixels ?? [1, 1];
  return {
    view: session.displayed.view,
    space: dataset.space,
    pixels,
    isExact: session.purpose !== 'screen',
  };
}

function hasSameBricks(one: Loaded, other: Loaded): boolean {
  const bricksOf = ({ volume, color }: Loaded): Brick[] => [...volume.bricks, ...(color?.layer.bricks ?? [])];
  const [own, others] = [bricksOf(one), bricksOf(other)];
  const held = new Set(own);
  return own.length === others.length && others.every((brick) => held.has(brick));
}

/** Chooses among the bricks at hand for the displayed view. The result is undefined until the top level is there. */
class Refiner {
  readonly loader: BrickLoader;
  choice!: Choice;
  latest?: Loaded;

  constructor(
    private readonly session: Session,
    private base: Loaded,
  ) {
    this.loader = new BrickLoader(base.dataset, streamsOf(base), base.families);
    this.choose();
  }

  choose(): void {
    const { session, base, loader } = this;
    this.choice = loader.choose(demandOf(pictureOf(session, base), base.stream, base.volume));
    const hasTop = this.choice.missing.every(({ level }) => level > 0);
    this.latest = hasTop ? { ...base, ...loader.loaded(this.choice) } : undefined;
    this.base = this.latest ?? base;
  }
}

/** The field with as much of what the displayed view needs as the cache has. */
export function withCachedDetail(session: Session, loaded: Loaded): Loaded {
  const isComparable = session.state.displayed?.dataset.source === loaded.dataset.source;
  return (isComparable && !loaded.volume.isWhole && new Refiner(session, loaded).latest) || loaded;
}

/** Returns false if the GPU is out of memory. */
async function showBricks(session: Session, loaded: Loaded, job: Job): Promise<boolean> {
  const isSame = hasSameBricks(session.displayed, loaded);
  if (!isSame && session.display) await uploadBricks(session.display, loaded, job);
  job.signal.throwIfAborted();
  const before = session.displayed;
  const { stream, volume, families, fieldSummary, notes, color } = loaded;
  const bricks = isSame
    ? { color: color && before.color && { ...color, layer: before.color.layer } }
    : { volume, families, color };
  const next: Displayed = { ...before, stream, fieldSummary, notes, ...bricks };
  if (isSame && fieldSummary === before.fieldSummary && color?.fieldSummary === before.color?.fieldSummary)
    return true;
  return session.commit(withExtremesShown(session, next));
}

/** Reads in rounds, since a brick tells of its children only once it is there. Shows what has arrived as it goes. */
async function refine(session: Session, job: Job): Promise<void> {
  const refiner = new Refiner(session, session.displayed);
  let isDue: Promise<unknown> = Promise.resolve();
  const show = async (): Promise<void> => {
    if (refiner.choice.missing.length === 0) session.display?.expectDetail?.(false);
    if (refiner.latest && !(await showBricks(session, refiner.latest, job)))
      throw new JobError(
        'memory',
        `${session.displayed.dataset.summary.name}: There is no graphics memory left for more detail.`,
      );
    const started = performance.now();
    const pause = (): number => (performance.now() - started) * (1 / DRAWING_SHARE - 1);
    // Nobody sees a figure or a frame of a film before it is complete.
    isDue =
      session.purpose === 'screen'
        ? Promise.resolve(session.display?.idle()).then(() =>
            delay(Math.max(MIN_MILLISECONDS_BETWEEN_PICTURES, pause())),
          )
        : new Promise(() => {});
  };
  session.display?.expectDetail?.(true);
  await show();
  while (refiner.choice.missing.length > 0) {
    const reading = refiner.loader.read(refiner.choice.missing, job).then(
      () => ({ error: undefined }),
      (error: unknown) => ({ error }),
    );
    for (;;) {
      const end = await Promise.race([reading, isDue.then(() => undefined)]);
      job.signal.throwIfAborted();
      refiner.choose();
      if (!end || end.error || refiner.choice.missing.length === 0) await show();
      if (end?.error) throw end.error;
      if (end) break;
    }
  }
  const { error, detail, measuredColumns } = session.state;
  session.update({
    detail: { ...detail, isOverBudget: refiner.choice.isOverBudget, failures: 0, stoppedAt: undefined },
    ...(error instanceof RefinementError && { error: undefined }),
  });
  // A projection's range is measured from the picture, and so once more when that is sharp.
  if (!measuredColumns?.isFromCoarse || streamsOf(session.displayed).some(({ isDraft }) => isDraft)) return;
  session.update({ measuredColumns: undefined });
  session.replaceView(({ view }) => withoutMeasured(view, measuredColumns));
}

export async function refineVolume(session: Session, job: Job): Promise<void> {
  if (session.purpose === 'screen') await delay(REST_MILLISECONDS, job.signal);
  try {
    await refine(session, job);
  } catch (error) {
    job.signal.throwIfAborted();
    failRefinement(session, error);
  }
}

/** Whether the displayed view still waits for bricks. */
export const isCoarse = (session: Session): boolean =>
  !session.displayed.volume.isWhole &&
  !hasAllBricks(new Refiner(session, session.displayed), session.displayed);

const hasAllBricks = ({ choice, latest }: Refiner, displayed: Displayed): boolean =>
  choice.missing.length === 0 &&
  !streamsOf(displayed).some(({ isDraft }) => isDraft) &&
  latest !== undefined &&
  hasSameBricks(displayed, latest);

/** Makes the refinement look at the streams again, which a pass has changed. */
function revise(session: Session): void {
  const { detail } = session.state;
  session.update({ detail: { ...detail, revision: detail.revision + 1 } });
}

export async function readMeans(session: Session, job: Job): Promise<void> {
  const { displayed } = session;
  try {
    job.onProgress({ phase: 'averaging', fraction: 0 });
    for (const stream of streamsOf(displayed)) await stream.readMeans(displayed.dataset.bricks, job);
    revise(session);
  } catch (error) {
    job.signal.throwIfAborted();
    failRefinement(session, error);
  }
}

/** Reads the exact statistics of the displayed fields, if the files are near enough. */
export async function readStatistics(session: Session, job: Job): Promise<void> {
  const { displayed } = session;
  for (const stream of streamsOf(displayed)) await stream.readStatistics(displayed.dataset.bricks, job);
  revise(session);
}

export function skipStatistics(session: Session): void {
  for (const stream of streamsOf(session.displayed)) stream.skipsStatistics = true;
  revise(session);
}

export async function readStatisticsWhenIdle(session: Session, job: Job): Promise<void> {
  await session.idle();
  await delay(STATISTICS_REST_MILLISECONDS, job.signal);
  await session.until((state) => job.signal.aborted || !(jobOf(state, 'figure') ?? jobOf(state, 'film')));
  job.signal.throwIfAborted();
  try {
    await readStatistics(session, job);
  } catch (error) {
    job.signal.throwIfAborted();
    if (!isCancellation(error))
      session.addNotices(`The histogram and the extremes stay provisional. ${(error as Error).message}`);
    skipStatistics(session);
  }
}

/** Reads what the view will need of the next output of a series, into the part of the cache that it leaves free. */
export async function refineAhead(session: Session, job: Job): Promise<void> {
  await session.idle();
  const { loaded } = session.state;
  if (job.signal.aborted || !loaded || loaded.result instanceof Error) return;
  const room =
    CACHE_SHARE * session.displayed.volume.budget.bytes -
    new Refiner(session, session.displayed).choice.bytes;
  try {
    for (const stream of streamsOf(loaded.result)) await stream.readMeans(loaded.result.dataset.bricks, job);
    const refiner = new Refiner(session, loaded.result);
    for (; refiner.choice.missing.length > 0 && refiner.choice.bytes <= room; refiner.choose())
      await refiner.loader.read(refiner.choice.missing, job);
  } catch {
    // The failure is met again, and reported, when the output is shown.
  }
}
