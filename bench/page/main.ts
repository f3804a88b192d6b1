import { wrap } from 'comlink';
import { FINAL_QUALITY, type FrameParams } from '../../src/render/frame/frame-params';
import type { Scene } from '../../src/render/frame/scene';
import { fieldLayer } from '../../src/render/frame/scene';
import { contextOf } from '../../src/render/gl/webgl';
import { Renderer } from '../../src/render/renderer';
import { countWork, drawWhole, type PixelWork } from '../../src/render/self-test/frame-cost';
import { completeView } from '../../src/view/defaults/complete-view';
import type { View } from '../../src/view/view';
import type { Drawing } from '../cases';
import { CASES, type Case, FRAME_SIDE } from '../cases';
import { watchUploads } from './uploads';
import { vtkDrawing } from './vtk-drawing';
import type { Load, Loaded } from './worker';

interface Result {
  /** In milliseconds. */
  times: number[];
  /** RGBA, bottom row first, in base64. */
  picture: string;
  work?: PixelWork;
  /** Bytes of textures sent to the GPU: up to the first picture, and for each timed frame. */
  uploaded: { first: number; perFrame: number };
}

const uploadedTo = watchUploads();

/** A renderer for each contender, so that none pays for the state that another left. */
function amrscopeDrawing(params: FrameParams, loaded: Loaded, earlier?: Partial<View>): Drawing {
  const { volume, color, patches, fieldSummary } = loaded;
  const renderer = new Renderer(document.createElement('canvas'));
  const needsColor = params.view.colorField ?? earlier?.colorField;
  const field = fieldLayer(volume, fieldSummary.distribution, needsColor ? color : undefined);
  const scene: Scene = { space: params.space, layers: [field, { kind: 'outlines', patches }] };
  const frame = { ...params, scene };
  if (!renderer.pool.hold(renderer, scene)) throw new Error('The GPU has no memory for the volume.');
  if (earlier) drawWhole(renderer, { ...frame, view: { ...frame.view, ...earlier } });
  return {
    gl: contextOf(renderer.webgl),
    draw: () => drawWhole(renderer, frame),
    work: () => countWork(renderer, frame),
  };
}

const probe = document.createElement('canvas').getContext('webgl2', { powerPreference: 'high-performance' });

function rendererName(): string {
  const info = probe?.getExtension('WEBGL_debug_renderer_info');
  return probe?.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? probe.RENDERER) ?? '';
}

async function load({ source, field, colorField, resampled = 1, contenders }: Case): Promise<Loaded> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  const hasPeer = contenders.some(({ renderer }) => renderer === 'vtk.js');
  const textureSide = probe?.getParameter(probe.MAX_3D_TEXTURE_SIZE);
  return wrap<Load>(worker)(
    source,
    colorField ? [field, colorField] : [field],
    textureSide,
    hasPeer ? resampled : undefined,
  ).finally(() => worker.terminate());
}

async function drawingsOf(chosen: Case): Promise<Drawing[]> {
  const loaded = await load(chosen);
  const { space, fieldSummary, patches, resample, notes } = loaded;
  if (notes.length > 0) throw new Error(`Not all of the data would be drawn: ${notes.join(' ')}`);
  const { view: first } = completeView(
    { box: false },
    { space, fieldSummary, levels: patches.levels.length, aspect: 1 },
  );
  return chosen.contenders.map((contender) => {
    const view = { ...first, ...chosen.view?.(first), ...contender.view };
    const frame = {
      view,
      space,
      width: FRAME_SIDE,
      height: FRAME_SIDE,
      ...FINAL_QUALITY,
      ...contender.frame,
    };
    return contender.renderer === 'vtk.js' && resample
      ? vtkDrawing(frame, resample)
      : amrscopeDrawing(frame, loaded, contender.earlier);
  });
}

/** Reading even one pixel waits for the whole frame. */
function drawAndRead({ gl, draw }: Drawing, side: number): Uint8Array {
  const pixels = new Uint8Array(4 * side * side);
  draw();
  gl.readPixels(0, 0, side, side, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

function pictureOf(drawing: Drawing): string {
  const pixels = drawing.picture?.() ?? drawAndRead(drawing, FRAME_SIDE);
  return btoa(Array.from(pixels, (byte) => String.fromCharCode(byte)).join(''));
}

async function run(name: string, frames: number): Promise<Result[]> {
  const chosen = CASES.find((each) => each.name === name);
  if (!chosen) throw new Error(`There is no case ${name}.`);
  const drawings = await drawingsOf(chosen);
  // Two frames to warm up: one for the picture, and one as it will be timed.
  const results = drawings.map(
    (drawing): Result => ({
      times: [],
      picture: pictureOf(drawing),
      uploaded: { first: uploadedTo(drawing.gl), perFrame: 0 },
    }),
  );
  for (const drawing of drawings) drawAndRead(drawing, 1);
  for (let frame = 0; frame < frames; frame++) {
    for (const [n, drawing] of drawings.entries()) {
      const before = uploadedTo(drawing.gl);
      const started = performance.now();
      drawAndRead(drawing, 1);
      results[n].times.push(performance.now() - started);
      results[n].uploaded.perFrame += (uploadedTo(drawing.gl) - before) / frames;
    }
  }
  for (const [n, { gl, work }] of drawings.entries()) {
    results[n].work = await work?.();
    if (gl.isContextLost()) throw new Error('A context was lost, so its times mean nothing.');
    // Frees its textures before the next case.
    gl.getExtension('WEBGL_lose_context')?.loseContext();
  }
  return results;
}

const bench = { rendererName, run };

declare global {
  interface Window {
    bench: typeof bench;
  }
}

window.bench = bench;
