import { FloatType, NearestFilter, type WebGLRenderer, WebGLRenderTarget } from 'three';
import type { Vec3 } from '../amr/vec3';
import type { ParticleCloud } from '../bricks/particle-cloud';
import type { Layer, Volume } from '../bricks/volume';
import { pointOnRay, type ScreenPoint } from '../view/camera';
import type { View } from '../view/view';
import { contextOf, createRenderer, filtersFloats } from './context';
import type { Patches } from './outline-boxes';
import { OutlinePass } from './outline-pass';
import { ParticlePass } from './particle-pass';
import type { Output } from './programs';
import { drawScreen, glsl, screenMaterial } from './screen-pass';
import copy from './shaders/copy.frag.glsl?raw';
import type { Shot } from './shot';
import { VolumePass } from './volume-pass';
import { VolumeTextures } from './volume-textures';

/** Owns a canvas's GPU resources, and does one drawing step at a time when told to. */
export class Painter {
  readonly renderer: WebGLRenderer;
  private readonly volumePass: VolumePass;
  private readonly outlinePass: OutlinePass;
  private readonly picture = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private readonly copyMaterial = screenMaterial(glsl(copy), {
    uPicture: { value: this.picture.texture },
    uUsed: { value: [] },
    uCanvas: { value: [] },
  });
  private textures?: VolumeTextures;
  private particlePass?: ParticlePass;
  private isPrepared = false;

  constructor(canvas: HTMLCanvasElement) {
    this.renderer = createRenderer(canvas);
    this.volumePass = new VolumePass(this.renderer);
    this.outlinePass = new OutlinePass(this.renderer);
  }

  get textureSide(): number {
    const gl = contextOf(this.renderer);
    return gl.getParameter(gl.MAX_3D_TEXTURE_SIZE) ?? 256;
  }

  /** False if the GPU has no room; what was there before then stays. */
  setVolume(volume: Volume, color?: Layer): boolean {
    const gl = contextOf(this.renderer);
    const before = this.textures;
    const colorBefore = before?.color?.layer;
    const textures =
      before?.volume === volume ? before : new VolumeTextures(volume, filtersFloats(this.renderer));
    textures.setColorLayer(color);
    if (!gl.isContextLost()) for (const texture of textures.all) this.renderer.initTexture(texture);
    const fits = gl.getError() !== gl.OUT_OF_MEMORY;
    if (textures !== before) (fits ? before : textures)?.dispose();
    else if (!fits) textures.setColorLayer(colorBefore);
    if (fits) this.textures = textures;
    this.isPrepared = false;
    return fits;
  }

  /** False if the GPU cannot draw them. */
  setParticles(cloud?: ParticleCloud): boolean {
    const isDrawn = cloud !== undefined && this.renderer.extensions.has('EXT_color_buffer_float');
    if (isDrawn) {
      this.particlePass?.setCloud(cloud);
      this.particlePass ??= new ParticlePass(this.renderer, cloud);
    } else {
      this.particlePass?.dispose();
      this.particlePass = undefined;
    }
    return isDrawn || !cloud;
  }

  /** Whether `begin` draws only a sample of the particles. */
  isCrowded(view: View): boolean {
    return this.particlePass?.fitsOneBatch(view) === false;
  }

  /** Adds to that sample, before any rows are drawn. False once all are there. */
  drawMoreParticles(view: View): boolean {
    return this.particlePass?.drawBatch(view) ?? false;
  }

  /** Starts a picture no larger than the canvas will be. */
  begin(shot: Shot, canvasWidth: number, canvasHeight: number, pixelRatio = 1): void {
    this.picture.setSize(canvasWidth, canvasHeight);
    this.particlePass?.begin(shot, canvasWidth, canvasHeight, pixelRatio);
    this.prepare(shot);
  }

  private prepare(shot: Shot): void {
    if (this.textures)
      this.volumePass.prepare(this.textures, shot, 'PICTURE', { solids: this.particlePass?.solids });
    this.isPrepared = true;
  }

  drawRows(shot: Shot, first: number, count: number): void {
    // A measurement between two strips takes the uniforms.
    if (!this.isPrepared) this.prepare(shot);
    this.picture.viewport.set(0, 0, shot.width, shot.height);
    this.picture.scissor.set(0, first, shot.width, count);
    this.picture.scissorTest = true;
    this.volumePass.draw(this.picture);
  }

  /** Stretches the picture over the canvas and adds the outlines. Returns the level whose outlines were too many. */
  present(shot: Shot, patches: Patches, pixelRatio: number): number | undefined {
    const { width, height } = this.picture;
    const canvas = this.renderer.domElement;
    // Resizing clears the canvas, so it waits for the moment when there is something to show.
    if (canvas.width !== width || canvas.height !== height) this.renderer.setSize(width, height, false);
    this.copyMaterial.uniforms.uUsed.value = [shot.width, shot.height];
    this.copyMaterial.uniforms.uCanvas.value = [width, height];
    drawScreen(this.renderer, this.copyMaterial, null);
    return this.outlinePass.draw({ ...shot, width, height }, patches, pixelRatio).crowdedLevel;
  }

  /** Four numbers for each pixel of a part of the shot, bottom row first. Empty if the GPU cannot give floats. */
  async measure(
    shot: Shot,
    output: Output,
    [x, y, width, height] = [0, 0, shot.width, shot.height],
  ): Promise<Float32Array> {
    if (!this.textures || !this.renderer.extensions.has('EXT_color_buffer_float')) return new Float32Array();
    const options = {
      type: FloatType,
      depthBuffer: false,
      minFilter: NearestFilter,
      magFilter: NearestFilter,
    };
    const target = new WebGLRenderTarget(width, height, options);
    const numbers = new Float32Array(4 * width * height);
    this.volumePass.prepare(this.textures, shot, output, { firstPixel: [x, y] });
    this.isPrepared = false;
    this.volumePass.draw(target);
    await this.renderer
      .readRenderTargetPixelsAsync(target, 0, 0, width, height, numbers)
      .finally(() => target.dispose());
    return numbers;
  }

  /** The place that a pixel shows: on the slice or surface, at the peak of a column, or where the gas is brightest. */
  async pointUnder(shot: Shot, [x, y]: ScreenPoint): Promise<Vec3 | undefined> {
    const pixels = Math.min(shot.width, shot.height);
    const pixel = [x * pixels + shot.width / 2 - 0.5, y * pixels + shot.height / 2 - 0.5];
    const [distance, found] = shot.space.flat
      ? [0, 1]
      : await this.measure(shot, 'DEPTH', [pixel[0], pixel[1], 1, 1]);
    return found ? pointOnRay(shot.view, shot.space, [x, y], distance) : undefined;
  }

  dispose(): void {
    this.textures?.dispose();
    this.particlePass?.dispose();
    for (const owned of [this.volumePass, this.outlinePass, this.picture, this.copyMaterial, this.renderer])
      owned.dispose();
  }
}
