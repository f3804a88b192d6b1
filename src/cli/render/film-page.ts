import type { Page } from 'playwright-core';
import type { FilmInfo, FilmSettings } from '../../view/film/film-settings';
import { timeLeftText } from '../../view/film/film-settings';
import type { Terminal } from '../terminal/terminal';
import { noticesOf, readBlob } from './headless-page';

export interface FrameSink {
  /** The frames to draw. */
  choose(film: FilmInfo): Promise<number[]>;
  keep?(png: Buffer, frame: number): Promise<void>;
  /** Receives a video piece by piece. */
  write?(bytes: Uint8Array, position: number): void;
}

/** What the page calls while it films. */
interface FilmWindow {
  chooseFrames(film: FilmInfo): Promise<number[]>;
  keepFrame(frame: number): Promise<void>;
  writeBytes(bytes: Uint8Array, position: number): Promise<void>;
  reportFilm(label: string, fraction: number, secondsLeft?: number): void;
  latestFrame: Blob;
}

/** Records a film in a page that shows its first view. Errors from the sink are rethrown as they are, not as a PageError. */
export async function recordFilm(
  page: Page,
  settings: FilmSettings,
  { choose, keep, write }: FrameSink,
  terminal: Terminal,
): Promise<void> {
  let failure: unknown;
  const remember = (error: unknown): never => {
    failure = error;
    throw error;
  };
  await page.exposeFunction('chooseFrames', (film: FilmInfo) => choose(film).catch(remember));
  await page.exposeFunction('keepFrame', async (frame: number) => {
    const png = await page.evaluateHandle(() => (window as unknown as FilmWindow).latestFrame);
    await keep?.(await readBlob(png), frame).catch(remember);
  });
  await page.exposeFunction('writeBytes', async (bytes: Uint8Array, position: number) => {
    try {
      write?.(bytes, position);
    } catch (error) {
      remember(error);
    }
  });
  await page.exposeFunction('reportFilm', (label: string, _: number, left?: number) =>
    terminal.progress(left === undefined ? label : `${label}, ${timeLeftText(left)}`),
  );
  const known = await noticesOf(page);
  await page
    .evaluate(async (request) => {
      const own = window as unknown as FilmWindow;
      const onFrame = (png: Blob, frame: number): Promise<void> => {
        own.latestFrame = png;
        return own.keepFrame(frame);
      };
      await window.amrscope.film({
        ...request,
        frames: own.chooseFrames,
        onProgress: own.reportFilm,
        ...(request.format === 'png' ? { onFrame } : { onBytes: own.writeBytes }),
      });
    }, settings)
    .catch((error) => Promise.reject(failure ?? error));
  terminal.warn((await noticesOf(page)).filter((notice) => !known.includes(notice)));
}
