import type { Frame } from '../frame/scene';
import { gpuFinished } from '../gl/webgl';
import type { Renderer } from '../renderer';

/** The mean work of a pixel, which does not depend on the GPU. */
export interface PixelWork {
  samples: number;
  searches: number;
  /** Bricks that the searches visit. */
  visits: number;
  fetches: number;
}

/** Frames are timed in batches of at least this long, since waiting for the GPU takes a few milliseconds. */
const BATCH_MILLISECONDS = 120;
const MAX_BATCH = 256;
const BATCHES = 3;

/** Chooses the bricks, marches the rays in one draw, and copies the picture to the canvas. */
export function drawWhole(renderer: Renderer, frame: Frame): void {
  renderer.screen.fit(frame, frame.width, frame.height, 1);
  renderer.begin(frame);
  renderer.drawRows(frame, 0, frame.height);
  renderer.present(frame, 1);
}

export async function countWork(renderer: Renderer, frame: Frame): Promise<PixelWork> {
  const counts = await renderer.measure(frame, 'COUNTS');
  const sums = [0, 0, 0, 0];
  for (let at = 0; at < counts.length; at++) sums[at % 4] += counts[at];
  const [samples, searches, visits, fetches] = sums.map((sum) => sum / (counts.length / 4));
  return { samples, searches, visits, fetches };
}

/** The median time of a frame, in milliseconds. */
export async function timeFrame(renderer: Renderer, frame: Frame, signal?: AbortSignal): Promise<number> {
  const timeBatch = async (each: Frame, count: number): Promise<number> => {
    signal?.throwIfAborted();
    const started = performance.now();
    for (let n = 0; n < count; n++) drawWhole(renderer, each);
    await gpuFinished(renderer.webgl);
    return performance.now() - started;
  };
  // A small frame compiles the shader.
  await timeBatch({ ...frame, width: 16, height: 16 }, 1);
  const times: number[] = [];
  for (let count = 1; times.length < BATCHES; ) {
    const time = await timeBatch(frame, count);
    if (time < BATCH_MILLISECONDS && count < MAX_BATCH && times.length === 0) count *= 2;
    else times.push(time / count);
  }
  return times.sort((a, b) => a - b)[BATCHES >> 1];
}
