import {
  NearestFilter,
  RGBAIntegerFormat,
  UnsignedIntType,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import { contextOf, NoRoomError } from './context';
import { type Shot, tileOf } from './shot';

/** For a target that holds four floats a pixel as their bits, which takes no extension. */
export const FLOAT_BITS = {
  format: RGBAIntegerFormat,
  type: UnsignedIntType,
  minFilter: NearestFilter,
  magFilter: NearestFilter,
} as const;

/** What one picture is drawn on. The screen has one and figures have another, so both can be under way at once. */
export class Sheet {
  readonly picture = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  /** The particles that rays end on. It takes no memory until there are some. */
  readonly solids = new WebGLRenderTarget(1, 1, FLOAT_BITS);
  /** The shot's pixels in a CSS pixel. */
  pixelRatio = 1;
  particlesDrawn = 0;
  private readonly allocated = new Set<WebGLRenderTarget>();

  constructor() {
    // A change of size disposes too.
    for (const target of [this.picture, this.solids])
      target.addEventListener('dispose', () => this.allocated.delete(target));
  }

  /** The shot's tile goes in the corner of a sheet of this size. */
  fit(shot: Shot, width: number, height: number, pixelRatio: number): void {
    const [, , usedWidth, usedHeight] = tileOf(shot);
    this.pixelRatio = pixelRatio;
    for (const target of [this.picture, this.solids]) {
      target.setSize(width, height);
      target.viewport.set(0, 0, usedWidth, usedHeight);
      target.scissor.copy(target.viewport);
      target.scissorTest = true;
    }
  }

  /** three.js does not notice a failed allocation, after which every draw is dropped. */
  allocate(renderer: WebGLRenderer, target: WebGLRenderTarget): void {
    if (this.allocated.has(target)) return;
    const gl = contextOf(renderer);
    renderer.setRenderTarget(target);
    if (gl.checkFramebufferStatus(gl.FRAMEBUFFER) !== gl.FRAMEBUFFER_COMPLETE) {
      this.dispose();
      throw new NoRoomError();
    }
    this.allocated.add(target);
  }

  /** The picture, with all other rows protected. */
  rows(first: number, count: number): WebGLRenderTarget {
    this.picture.scissor.set(0, first, this.picture.viewport.width, count);
    return this.picture;
  }

  /** Frees the GPU's memory. The sheet can be used again. */
  dispose(): void {
    this.picture.dispose();
    this.solids.dispose();
  }
}
