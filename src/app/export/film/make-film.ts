import { version } from '../../../../package.json';
import { hashText } from '../../../amr/fingerprint';
import {
  checkFilmSettings,
  type FilmOutline,
  type FilmSettings,
  frameRateOf,
} from '../../../view/film/film-settings';
import type { FilmPath } from '../../../view/film/paths';
import { secondsLeft } from '../../../view/film/time-left';
import { writeLink } from '../../../view/link';
import { useDetail } from '../../detail/detail-store';
import { withDetailFor } from '../../detail/follow-detail';
import { linkOf } from '../../link/identity';
import { listOutputs } from '../../series/stepping';
import { theViewer } from '../../stage/the-viewer';
import { type Shown, useStore } from '../../store';
import { borrowPage } from './borrow-page';
import { useFilmProgress } from './film-progress';
import { type FrameTaker, filmWriter } from './film-writer';
import { FrameSource } from './frame-source';
import { planFilm } from './plan-film';
import { stage } from './staging';

interface Hooks {
  /** Only these frames, counted from 0. */
  frames?: readonly number[] | ((film: FilmOutline) => readonly number[] | Promise<readonly number[]>);
  /** Gets each frame of the format `png` in place of the zip, so that the result is empty. */
  onFrame?: FrameTaker;
  onProgress?(label: string, share: number, secondsLeft?: number): void;
  signal?: AbortSignal;
}

export type FilmRequest = Pick<FilmSettings, 'kind'> & Partial<FilmSettings> & Hooks;

async function markOf(shown: Shown, settings: FilmSettings, { count, viewAt }: FilmPath): Promise<string> {
  const { file, id } = linkOf(shown);
  const views = [0, count - 1].map((frame) => writeLink({ sources: [], view: viewAt(frame) }));
  const outputs = settings.kind === 'series' ? await listOutputs() : [];
  const times = outputs.flatMap(({ name, time, failure }) => (failure ? [] : [name, time]));
  const film = Object.entries({ ...settings, seconds: count, fps: frameRateOf(settings) })
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return (hashText(JSON.stringify([version, file, id, views, times, film])) >>> 0).toString(16);
}

async function chosenFrames({ frames }: Hooks, film: FilmOutline): Promise<readonly number[]> {
  if (frames === undefined) return Array.from({ length: film.count }, (_, n) => n);
  const chosen = typeof frames === 'function' ? await frames(film) : frames;
  const isFrame = (n: number): boolean => Number.isInteger(n) && n >= 0 && n < film.count;
  if (Array.isArray(chosen) && chosen.every(isFrame)) return chosen;
  throw new TypeError(`frames must be a list of whole numbers from 0 to ${film.count - 1}.`);
}

function tellOfLostDetail(): void {
  const notice =
    'Not all of the detail in sight fits in memory, so some frames are coarser in places. Clip to see more.';
  useStore.setState(({ notices }) => ({ notices: [...new Set([...notices, notice])] }));
}

async function record(
  before: Shown,
  settings: FilmSettings,
  hooks: Hooks,
  signal: AbortSignal,
): Promise<Blob> {
  const shown = await stage(before.view, signal);
  const path = await planFilm(shown, settings, signal);
  const outline = { count: path.count, mark: await markOf(shown, settings, path) };
  const numbers = await chosenFrames(hooks, outline);
  if (numbers.length === 0 && settings.format !== 'png')
    throw new TypeError('A video needs at least one frame.');
  const writer = await filmWriter(settings, outline, signal, hooks.onFrame);
  const source = new FrameSource(path, settings, shown);
  const finished: number[] = [];
  try {
    for (const [done, number] of numbers.entries()) {
      const label = `Frame ${done + 1} of ${numbers.length}`;
      const onProgress = (_: string, share = 0): void =>
        useFilmProgress.setState({ share: (done + share) / numbers.length });
      const left = secondsLeft(finished, numbers.length);
      useFilmProgress.setState({ label, secondsLeft: left });
      hooks.onProgress?.(label, done / numbers.length, left);
      const frame = await source.draw(number, { signal, onProgress });
      useFilmProgress.setState({ image: frame.image });
      if (frame.shown.survey.provisional && useDetail.getState().isShort) tellOfLostDetail();
      await writer.add(frame, number);
      finished.push(performance.now());
      signal.throwIfAborted();
    }
    return await writer.finish();
  } catch (error) {
    await writer.discard?.().catch(() => {});
    throw error;
  }
}

/** Films the data that is open, starting from the view that is shown. Rejects with an AbortError if cancelled. */
export async function makeFilm({
  frames,
  onFrame,
  onProgress,
  signal,
  ...given
}: FilmRequest): Promise<Blob> {
  const settings = checkFilmSettings(given);
  if (onFrame && settings.format !== 'png') throw new TypeError('onFrame needs the format png.');
  const hooks = { frames, onFrame, onProgress };
  return borrowPage('film', signal, (before, stop) =>
    theViewer().pacer.holdStill(() =>
      withDetailFor([settings.width, settings.height], () => record(before, settings, hooks, stop)),
    ),
  );
}
