import { Camera, type Material, type Object3D, WebGLRenderer, type WebGLRenderTarget } from 'three';
import { delay } from './delay';

export class NoRoomError extends Error {
  constructor() {
    super('There is no graphics memory left for the picture. Close other tabs and try again.');
  }
}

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
  // three.js reads integer targets only if the driver prefers their format, though WebGL2 always allows it.
  renderer.capabilities.textureFormatReadable = renderer.capabilities.textureTypeReadable = () => true;
  return renderer;
}

export function contextOf(renderer: WebGLRenderer): WebGL2RenderingContext {
  return renderer.getContext() as WebGL2RenderingContext;
}

export function filtersFloats(renderer: WebGLRenderer): boolean {
  return renderer.extensions.has('OES_texture_float_linear');
}

/** Whether an allocation has failed since the last call. Its error may wait behind those of the calls after it. */
export function ranOutOfMemory(renderer: WebGLRenderer): boolean {
  const gl = contextOf(renderer);
  const errors = new Set<number>();
  for (let error = gl.getError(); error !== gl.NO_ERROR && !errors.has(error); error = gl.getError())
    errors.add(error);
  // The second is for a texture beyond the limits.
  return errors.has(gl.OUT_OF_MEMORY) || errors.has(gl.INVALID_VALUE);
}

/** Every shader here places its own vertices, so this camera is never looked through. */
const NO_CAMERA = new Camera();
const refusals = new WeakMap<Material, Error>();

/** Throws if the driver refuses the shader. three.js would log that once, and draw nothing. */
export function draw(
  renderer: WebGLRenderer,
  object: Object3D & { material: Material },
  target: WebGLRenderTarget | null,
): void {
  const { material } = object;
  renderer.debug.onShaderError = (gl, program, ...shaders) => {
    const logs = [
      ...shaders.map((shader) => gl.getShaderInfoLog(shader)),
      gl.getProgramInfoLog(program as WebGLProgram),
    ];
    const reason = logs.find(Boolean)?.trim().split('\n')[0] ?? 'no reason given';
    const advice = 'Try another mode or browser, and please report it.';
    refusals.set(material, new Error(`The graphics driver refuses a shader (${reason}). ${advice}`));
  };
  renderer.setRenderTarget(target);
  if (!refusals.has(material)) renderer.render(object, NO_CAMERA);
  if (refusals.has(material)) throw refusals.get(material);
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
