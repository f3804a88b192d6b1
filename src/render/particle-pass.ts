import {
  BufferGeometry,
  Color,
  GLSL3,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  Points,
  RawShaderMaterial,
  type WebGLRenderer,
} from 'three';
import { FLOATS_PER_PARTICLE, type ParticleCloud, splitInTwo } from '../bricks/particle-cloud';
import { PLAIN_COLORS, particleRamp, VALUELESS_COLOR } from '../view/particle-look';
import type { View } from '../view/view';
import { contextOf, draw } from './context';
import { centreIn, clipAround, FAR } from './particle-places';
import { RampTexture } from './ramp-texture';
import { glsl } from './screen-pass';
import fragmentShader from './shaders/particle.frag.glsl?raw';
import vertexShader from './shaders/particle.vert.glsl?raw';
import type { Sheet } from './sheet';
import { type Shot, tileOf } from './shot';
import { basisMatrix, convergenceOf } from './shot-geometry';

/** One batch is all that a moving view shows. Large particles come in smaller batches. */
const BATCH = { particles: 40_000, cssPixels: 4e6 };

/** Draws particles as what the volume's rays end on. It exists only while there are some to draw. */
export class ParticlePass {
  private readonly ramp = new RampTexture();
  private readonly points = new Points(
    new BufferGeometry(),
    new RawShaderMaterial({
      glslVersion: GLSL3,
      vertexShader: glsl(vertexShader),
      fragmentShader: glsl(fragmentShader),
    }),
  );

  constructor(
    private readonly renderer: WebGLRenderer,
    private cloud: ParticleCloud,
  ) {
    this.points.frustumCulled = false;
    this.setCloud(cloud);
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

  /** In CSS pixels. */
  largestDiameter(view: View): number {
    return view.particleSize * this.cloud.largestSize;
  }

  /** Starts anew with the first batch. */
  begin(shot: Shot, sheet: Sheet): void {
    const { renderer } = this;
    renderer.setRenderTarget(sheet.solids);
    // three.js clears only to colours.
    const gl = contextOf(renderer);
    gl.clearBufferuiv(gl.COLOR, 0, new Uint32Array(Float32Array.of(0, 0, 0, FAR).buffer));
    renderer.state.buffers.depth.setMask(true);
    renderer.clearDepth();
    sheet.particlesDrawn = 0;
    this.drawBatch(shot, sheet);
  }

  /** False if none were left to draw. */
  drawBatch(shot: Shot, sheet: Sheet): boolean {
    const batch = this.batchFor(shot.view, shot.magnification);
    const count = Math.min(batch, this.cloud.indices.length - sheet.particlesDrawn);
    if (count <= 0) return false;
    this.setUniforms(shot, sheet.pixelRatio);
    this.points.geometry.setDrawRange(sheet.particlesDrawn, count);
    draw(this.renderer, this.points, sheet.solids);
    sheet.particlesDrawn += count;
    return true;
  }

  dispose(): void {
    for (const owned of [this.points.geometry, this.points.material, this.ramp.texture]) owned.dispose();
  }

  private batchFor(view: View, magnification = 1): number {
    const area = (magnification * this.largestDiameter(view)) ** 2;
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
      uTile: tileOf(shot),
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
