import { WebGLRenderer } from 'three';
import { delay } from './delay';

export function createRenderer(canvas: HTMLCanvasElement): WebGLRenderer {
  const renderer = new WebGLRenderer({
    canvas,
    depth: false,
    powerPreference: 'high-performance',
    // Nothing is drawn at rest, and "Save image as" should still find the picture.
    preserveDrawingBuffer: true,
  });
  renderer.autoClear = false;
  renderer.sortObjects = false;
  return renderer;
}

export function contextOf(renderer: WebGLRenderer): WebGL2RenderingContext {
  return renderer.getContext() as WebGL2RenderingContext;
}

export function filtersFloats(renderer: WebGLRenderer): boolean {
  return renderer.extensions.has('OES_texture_float_linear');
}

/** Lets the page work. A hidden tab runs timers once a second at best, which would stall a long export. */
export function pause(): Promise<unknown> {
  if (!document.hidden) return delay(1);
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
  });
}

/** Resolves when the GPU has done all that it was given, without blocking the page meanwhile. */
export async function gpuFinished(renderer: WebGLRenderer): Promise<void> {
  const gl = contextOf(renderer);
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  if (!fence) return;
  gl.flush();
  while (gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED) await pause();
  if (!gl.isContextLost()) gl.deleteSync(fence);
}
