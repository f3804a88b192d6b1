import { FloatType, NearestFilter, WebGLRenderTarget } from 'three';
import { type Shot, tileOf } from './shot';

/** What one picture is drawn on. The screen has one and figures have another, so both can be under way at once. */
export class Sheet {
  readonly picture = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  /** The particles that rays end on. It takes no memory until there are some. */
  readonly solids = new WebGLRenderTarget(1, 1, {
    type: FloatType,
    minFilter: NearestFilter,
    magFilter: NearestFilter,
  });
  /** The shot's pixels in a CSS pixel. */
  pixelRatio = 1;
  particlesDrawn = 0;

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
