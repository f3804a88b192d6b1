import * as v from 'valibot';
import { progressText } from '../io/progress';
import type { DrawOptions } from '../render/frame/display';
import { valuesFits } from '../session/data-export';
import { linkOf } from '../session/link-identity';
import { refinementProgress } from '../session/refinement';
import type { Session } from '../session/session';
import type { Displayed, Purpose } from '../session/state';
import type { FigureSize } from '../view/figure-size';
import { sizeProblem } from '../view/figure-size';
import { viewChunk } from '../view/link/saved-view';
import type { Job } from '../worker/protocol';
import type { AnnotationOptions } from './annotations';
import { annotate } from './annotations';
import { encodePng } from './png';

/** Annotations are off by default. */
export interface FigureOptions extends FigureSize, AnnotationOptions, Omit<DrawOptions, 'onStep'> {}

export interface Figure {
  image: ImageData;
  /** The state that the image shows. */
  displayed: Displayed;
}

/** A separate session for pictures of one size, so that the user can go on working in the live one. */
export interface OffscreenSession {
  session: Session;
  /** Waits for the data that the view needs at this size, then draws. */
  draw(options: Omit<FigureOptions, keyof FigureSize>, job: Job): Promise<Figure>;
}

/** Runs `work` in a session forked from `live`, which is disposed when the work ends or the signal aborts. */
export async function withOffscreenSession<Result>(
  live: Session,
  { width, height, purpose, withSeries }: FigureSize & { purpose: Purpose; withSeries?: boolean },
  signal: AbortSignal,
  work: (offscreen: OffscreenSession) => Promise<Result>,
): Promise<Result> {
  await live.until(({ requested }) => !requested);
  signal.throwIfAborted();
  if (!live.display || !live.state.displayed) throw new Error('No dataset is open.');
  const display = live.display.offscreen([width, height]);
  const session = live.fork(display, purpose, withSeries);
  async function draw(options: Omit<FigureOptions, keyof FigureSize>, job: Job): Promise<Figure> {
    const stopReporting = session.store.subscribe((state) => {
      const fraction = refinementProgress(state);
      if (fraction !== undefined) job.onProgress({ phase: 'reading', fraction });
    });
    await session.settled().finally(stopReporting);
    signal.throwIfAborted();
    if (session.state.error) throw session.state.error;
    const { displayed } = session;
    const onStep = (fraction: number): void => {
      signal.throwIfAborted();
      job.onProgress({ phase: 'drawing', fraction });
    };
    const image = await display.draw({ ...options, onStep });
    await annotate(image, displayed, options);
    return { image, displayed };
  }
  const dispose = (): void => session.dispose();
  signal.addEventListener('abort', dispose);
  try {
    return await work({ session, draw });
  } finally {
    signal.removeEventListener('abort', dispose);
    dispose();
  }
}

const COARSER =
  'Not all of the detail that the figure can show fits in memory, so it is coarser in places. Zoom in, clip, or save its values.';

/** The view as a PNG, with straight alpha, that also holds the view's link. */
export async function figurePng(live: Session, options: FigureOptions, job: Job): Promise<Blob> {
  const problem = sizeProblem(options);
  if (problem) throw new RangeError(problem);
  const { image, displayed } = await withOffscreenSession(
    live,
    { ...options, purpose: 'figure' },
    job.signal,
    async ({ session, draw }) => {
      const drawn = await draw(options, job);
      if (session.state.detail.isOverBudget) live.addNotices(COARSER);
      return drawn;
    },
  );
  return encodePng(image, job, [viewChunk(linkOf(displayed))]);
}

/** Options from a script. The size defaults to the screen's picture; with one side given, the aspect ratio is kept. */
export interface ValuesRequest extends Partial<FigureSize> {
  signal?: AbortSignal;
  onProgress?(label: string, fraction?: number): void;
}

export type FigureRequest = ValuesRequest & Partial<Omit<FigureOptions, 'adaptation'>>;

const flag = v.optional(v.boolean());
const COMMON = {
  width: v.optional(v.number()),
  height: v.optional(v.number()),
  signal: v.optional(v.instance(AbortSignal)),
  onProgress: v.optional(v.function()),
};
const FIGURE_SWITCHES = { colorBar: flag, scaleBar: flag, axes: flag, caption: flag, transparent: flag };

function runForScript(
  session: Session,
  entries: v.ObjectEntries,
  request: FigureRequest,
  make: typeof figurePng,
): Promise<Blob> {
  const { issues } = v.safeParse(v.strictObject(entries), request);
  if (issues)
    throw new TypeError(
      `Unknown or invalid options: ${issues.map((issue) => v.getDotPath(issue) ?? issue.received).join(', ')}.`,
    );
  const { signal, onProgress, ...options } = request;
  const { aspect } = session;
  const width =
    options.width ??
    (options.height ? Math.ceil(options.height * aspect - 0.5) : (session.display?.pixels[0] ?? 1));
  const height = options.height ?? Math.ceil(width / aspect - 0.5);
  return session.scheduler.run('figure', (job) => make(session, { ...options, width, height }, job), {
    signal,
    onProgress: (progress) => onProgress?.(progressText(progress), progress.fraction),
  });
}

export const figure = (session: Session, request: FigureRequest = {}): Promise<Blob> =>
  runForScript(session, { ...COMMON, ...FIGURE_SWITCHES }, request, figurePng);

export const values = (session: Session, request: ValuesRequest = {}): Promise<Blob> =>
  runForScript(session, COMMON, request, valuesFits);
