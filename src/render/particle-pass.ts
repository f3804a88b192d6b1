import {
  BufferGeometry,
  Color,
  FloatType,
  GLSL3,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  NearestFilter,
  Points,
  RawShaderMaterial,
  type Texture,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import { FLOATS_PER_PARTICLE, type ParticleCloud, splitInTwo } from '../bricks/particle-cloud';
import { PLAIN_COLORS, particleRamp, VALUELESS_COLOR } from '../view/particle-look';
import type { View } from '../view/view';
import { contextOf } from './context';
import { centreIn, clipAround, FAR } from './particle-places';
import { RampTexture } from './ramp-texture';
import { glsl, NO_CAMERA } from './screen-pass';
import fragmentShader from './shaders/particle.frag.glsl?raw';
import vertexShader from './shaders/particle.vert.glsl?raw';
import type { Shot } from './shot';
import { basisMatrix, convergenceOf } from './shot-geometry';

/** One batch is all that a moving view shows. Large particles come in smaller batches. */
const BATCH = { particles: 40_000, cssPixels: 4e6 };

/** Draws particles as what the volume's rays end on. It exists only while there are some to draw. */
export class ParticlePass {
  private readonly ramp = new RampTexture();
  private readonly target = new WebGLRenderTarget(1, 1, {
    type: FloatType,
    minFilter: NearestFilter,
    magFilter: NearestFilter,
  });
  private readonly points = new Points(
    new BufferGeometry(),
    new RawShaderMaterial({
      glslVersion: GLSL3,
      vertexShader: glsl(vertexShader),
      fragmentShader: glsl(fragmentShader),
    }),
  );
  private drawn = 0;

  constructor(
    private readonly renderer: WebGLRenderer,
    private cloud: ParticleCloud,
  ) {
    this.points.frustumCulled = false;
    this.setCloud(cloud);
  }

  get solids(): Texture {
    return this.target.texture;
  }

  setCloud(cloud: ParticleCloud): void {
    this.cloud = cloud;
    this.points.geometry.dispose();
    const buffer = new InterleavedBuffer(cloud.data, FLOATS_PER_PARTICLE);
    this.points.geometry = new BufferGeometry()
      .setAttribute('high', new InterleavedBufferAttribute(buffer, 3, 0))
      .setAttribute('low', new InterleavedBufferAttribute(buffer, 3, 3))
      .setAttribute('size', new InterleavedBufferAttribute(buffer, 1, 6))
      .setAttribute('share', new InterleavedBufferAttribute(buffer, 1, 7));
    if (cloud.color) this.ramp.update(particleRamp(cloud.color));
  }

  fitsOneBatch(view: View): boolean {
    return this.cloud.indices.length <= this.batchFor(view);
  }

  /** Starts anew with the first batch. `pixelRatio` is the canvas's pixels in a CSS pixel. */
  begin(shot: Shot, canvasWidth: number, canvasHeight: number, pixelRatio: number): void {
    const { renderer, target } = this;
    this.setUniforms(shot, (pixelRatio * shot.height) / canvasHeight);
    target.setSize(canvasWidth, canvasHeight);
    target.viewport.set(0, 0, shot.width, shot.height);
    target.scissor.copy(target.viewport);
    target.scissorTest = true;
    renderer.setRenderTarget(target);
    // three.js clears only to colours.
    const gl = contextOf(renderer);
    gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, FAR]);
    renderer.state.buffers.depth.setMask(true);
    renderer.clearDepth();
    this.drawn = 0;
    this.drawBatch(shot.view);
  }

  /** False if none were left to draw. */
  drawBatch(view: View): boolean {
    const count = Math.min(this.batchFor(view), this.cloud.indices.length - this.drawn);
    if (count <= 0) return false;
    this.points.geometry.setDrawRange(this.drawn, count);
    this.renderer.setRenderTarget(this.target);
    this.renderer.render(this.points, NO_CAMERA);
    this.drawn += count;
    return true;
  }

  dispose(): void {
    for (const owned of [this.points.geometry, this.points.material, this.target, this.ramp.texture])
      owned.dispose();
  }

  private batchFor(view: View): number {
    const area = (view.particleSize * this.cloud.largestSize) ** 2;
    return Math.min(BATCH.particles, Math.max(1000, Math.floor(BATCH.cssPixels / area)));
  }

  private setUniforms(shot: Shot, pixelsPerCssPixel: number): void {
    const { cloud } = this;
    const { view } = shot;
    const centre = centreIn(cloud, shot).map(splitInTwo);
    const clip = clipAround(cloud, shot);
    const values = {
      uBasis: basisMatrix(shot),
      uConvergence: convergenceOf(shot),
      uShot: [shot.width, shot.height],
      uCentreHigh: centre.map(([high]) => high),
      uCentreLow: centre.map(([, low]) => low),
      uWidthsPerLength: cloud.length / view.width,
      uClipLow: clip.min,
      uClipHigh: clip.max,
      uDiameter: view.particleSize * pixelsPerCssPixel,
      uFlat: shot.space.flat,
      uRamp: this.ramp.texture,
      uPlainColor: new Color(cloud.color ? VALUELESS_COLOR : PLAIN_COLORS[view.background]),
    };
    for (const [name, value] of Object.entries(values)) this.points.material.uniforms[name] = { value };
  }
}
