import { version } from '../../../package.json';
import { hashText } from '../../analysis/fingerprint';
import type { OnProgress } from '../../io/progress';
import { linkOf } from '../../session/link-identity';
import { listOutputs, markFailed, pause } from '../../session/series';
import type { Session } from '../../session/session';
import { jobOf } from '../../session/state';
import {
  checkFilmSettings,
  type FilmInfo,
  type FilmSettings,
  frameRateOf,
  secondsLeft,
} from '../../view/film/film-settings';
import type { FilmPath } from '../../view/film/paths';
import type { Link } from '../../view/link/link';
import { writeLink } from '../../view/link/link';
import type { Job } from '../../worker/protocol';
import type { OffscreenSession } from '../figure';
import { withOffscreenSession } from '../figure';
import { type FilmCallbacks, filmWriter } from './film-writer';
import { FrameSource } from './frame-source';
import { planFilm } from './plan-film';
import { showAndSettle } from './show-and-settle';

interface Hooks extends FilmCallbacks {
  /** Only these frames, counted from 0. */
  frames?: readonly number[] | ((film: FilmInfo) => readonly number[] | Promise<readonly number[]>);
  onProgress?(label: string, fraction: number, secondsLeft?: number): void;
  signal?: AbortSignal;
}

export type FilmRequest = Pick<FilmSettings, 'kind'> & Partial<FilmSettings> & Hooks;

async function filmHashOf(
  session: Session,
  link: Link,
  settings: FilmSettings,
  { count, viewAt }: FilmPath,
): Promise<string> {
  const { file, id } = link;
  const views = [0, count - 1].map((frame) => writeLink({ sources: [], view: viewAt(frame) }));
  const outputs = settings.kind === 'series' ? await listOutputs(session) : [];
  const times = outputs.flatMap(({ name, time, failure }) => (failure ? [] : [name, time]));
  const film = Object.entries({ ...settings, seconds: count, fps: frameRateOf(settings) })
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return (hashText(JSON.stringify([version, file, id, views, times, film])) >>> 0).toString(16);
}

async function chosenFrames({ frames }: Hooks, film: FilmInfo): Promise<readonly number[]> {
  if (frames === undefined) return Array.from({ length: film.count }, (_, n) => n);
  const chosen = typeof frames === 'function' ? await frames(film) : frames;
  const isFrame = (n: number): boolean => Number.isInteger(n) && n >= 0 && n < film.count;
  if (Array.isArray(chosen) && chosen.every(isFrame)) return chosen;
  throw new TypeError(`frames must be a list of whole numbers from 0 to ${film.count - 1}.`);
}

/** What is shown of a film while it is made. */
export interface FilmStatus {
  label: string;
  fraction?: number;
  secondsLeft?: number;
  /** The frame that was drawn last. */
  image?: ImageData;
}

const LOST_DETAIL =
  'Not all of the visible detail fits in memory, so some frames are coarser in places. Clip to see more.';

interface Recording {
  live: Session;
  screenAspect: number;
  settings: FilmSettings;
  hooks: Hooks;
  onStatus(change: Partial<FilmStatus>): void;
}

async function record(
  { live, screenAspect, settings, hooks, onStatus }: Recording,
  offscreen: OffscreenSession,
  job: Job,
): Promise<Blob> {
  const { session } = offscreen;
  await session.settled();
  const first = await showAndSettle(session, session.displayed.view);
  const path = await planFilm(session, settings, screenAspect);
  const info = { count: path.count, mark: await filmHashOf(session, linkOf(first), settings, path) };
  const numbers = await chosenFrames(hooks, info);
  if (numbers.length === 0 && settings.format !== 'png')
    throw new TypeError('A video needs at least one frame.');
  const writer = await filmWriter(settings, { ...info, frameCount: numbers.length }, job.signal, hooks);
  const frames = new FrameSource(path, settings, offscreen);
  const finished: number[] = [];
  try {
    for (const [done, number] of numbers.entries()) {
      const label = `Frame ${done + 1} of ${numbers.length}`;
      const onProgress: OnProgress = ({ phase, fraction = 0 }) =>
        onStatus({ fraction: (done + (phase === 'drawing' ? fraction : 0)) / numbers.length });
      const left = secondsLeft(finished, numbers.length);
      onStatus({ label, secondsLeft: left });
      hooks.onProgress?.(label, done / numbers.length, left);
      const frame = await frames.draw(number, { ...job, onProgress });
      onStatus({ image: frame.image });
      if (session.state.detail.isOverBudget) live.addNotices(LOST_DETAIL);
      await writer.add(frame, number);
      finished.push(performance.now());
      job.signal.throwIfAborted();
    }
    return await writer.finish();
  } catch (error) {
    await writer.discard?.().catch(() => {});
    // Mark the outputs that failed, so that the next film skips them.
    if (!job.signal.aborted && live.state.displayed?.dataset.source === first.dataset.source)
      for (const { path: step, failure } of session.state.series?.steps ?? [])
        if (failure) markFailed(live, step, failure);
    throw error;
  }
}

/** Films the data that is open, from the view that is shown. Rejects with an AbortError if it is cancelled. */
export async function makeFilm(
  live: Session,
  { frames, onFrame, onBytes, onProgress, signal, ...given }: FilmRequest,
  onStatus: Recording['onStatus'] = () => {},
): Promise<Blob> {
  const settings = checkFilmSettings(given);
  if (onFrame && settings.format !== 'png') throw new TypeError('onFrame needs the format png.');
  if (onFrame && onBytes) throw new TypeError('Give onFrame or onBytes, not both.');
  if (jobOf(live.state, 'film') || live.state.isPreview)
    throw new Error('Another film is being made. Wait until it is done.');
  const withSeries = settings.kind === 'series';
  const recording = {
    live,
    screenAspect: live.aspect,
    settings,
    hooks: { frames, onFrame, onBytes, onProgress },
    onStatus,
  };
  const work = async (job: Job): Promise<Blob> => {
    pause(live);
    if (withSeries) await listOutputs(live);
    return withOffscreenSession(live, { ...settings, purpose: 'film', withSeries }, job.signal, (offscreen) =>
      record(recording, offscreen, job),
    );
  };
  return live.scheduler.run('film', work, { signal, name: 'The film' });
}
