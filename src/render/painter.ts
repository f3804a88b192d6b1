import { FloatType, NearestFilter, type WebGLRenderer, WebGLRenderTarget } from 'three';
import type { ParticleCloud } from '../bricks/particle-cloud';
import type { Layer, Volume } from '../bricks/volume';
import type { View } from '../view/view';
import { contextOf, createRenderer, filtersFloats } from './context';
import { LayerUploads } from './layer-uploads';
import type { Patches } from './outline-boxes';
import { OutlinePass } from './outline-pass';
import { ParticlePass } from './particle-pass';
import type { Output } from './programs';
import { drawScreen, glsl, screenMaterial } from './screen-pass';
import copy from './shaders/copy.frag.glsl?raw';
import { Sheet } from './sheet';
import { type Shot, tileOf } from './shot';
import { VolumePass } from './volume-pass';
import { VolumeTextures } from './volume-textures';

/** Owns a canvas's GPU resources, and does one drawing step at a time when told to. */
export class Painter {
  readonly renderer: WebGLRenderer;
  readonly uploads: LayerUploads;
  private readonly volumePass: VolumePass;
  private readonly outlinePass: OutlinePass;
  readonly screen = new Sheet();
  private readonly copyMaterial = screenMaterial(glsl(copy), {
    uPicture: { value: this.screen.picture.texture },
    uUsed: { value: [] },
    uCanvas: { value: [] },
  });
  private textures?: VolumeTextures;
  private particlePass?: ParticlePass;
  /** The shot whose uniforms the volume pass holds. */
  private prepared?: Shot;

  constructor(canvas: HTMLCanvasElement) {
    this.renderer = createRenderer(canvas);
    this.uploads = new LayerUploads(this.renderer);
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
      before?.volume === volume
        ? before
        : new VolumeTextures(volume, filtersFloats(this.renderer), this.uploads);
    textures.setColorLayer(color);
    textures.upload(this.renderer);
    const fits = gl.getError() !== gl.OUT_OF_MEMORY;
    if (textures !== before) (fits ? before : textures)?.dispose();
    else if (!fits) textures.setColorLayer(colorBefore);
    if (fits) this.textures = textures;
    this.prepared = undefined;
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
      this.screen.solids.dispose();
    }
    this.prepared = undefined;
    return isDrawn || !cloud;
  }

  /** Whether `begin` draws only a sample of the particles. */
  isCrowded(view: View): boolean {
    return this.particlePass?.fitsOneBatch(view) === false;
  }

  /** The longest side that a tile of this shot can have. */
  largestTile({ view, magnification = 1 }: Shot): number {
    const gl = contextOf(this.renderer);
    const largestPoint = gl.getParameter(gl.ALIASED_POINT_SIZE_RANGE)[1];
    const particle = magnification * (this.particlePass?.largestDiameter(view) ?? 0);
    return Math.min(
      gl.getParameter(gl.MAX_TEXTURE_SIZE),
      gl.getParameter(gl.MAX_RENDERBUFFER_SIZE),
      ...gl.getParameter(gl.MAX_VIEWPORT_DIMS),
      particle + 1 > largestPoint ? largestPoint : Infinity,
    );
  }

  /** Starts a picture, or a tile of one, on a sheet that has been fitted to it. */
  begin(shot: Shot, sheet = this.screen): void {
    this.particlePass?.begin(shot, sheet);
    this.prepared = undefined;
  }

  /** Adds to the sample of particles, before any rows are drawn. False once all are there. */
  drawMoreParticles(shot: Shot, sheet = this.screen): boolean {
    return this.particlePass?.drawBatch(shot, sheet) ?? false;
  }

  drawRows(shot: Shot, first: number, count: number, sheet = this.screen): void {
    // A measurement or another picture between two strips takes the uniforms.
    if (this.prepared !== shot && this.textures)
      this.volumePass.prepare(this.textures, shot, 'PICTURE', this.particlePass && sheet.solids.texture);
    this.prepared = shot;
    this.volumePass.draw(sheet.rows(first, count));
  }

  /** Returns the level whose outlines were too many. */
  drawOutlines(
    shot: Shot,
    patches: Patches,
    lineWidth: number,
    target: WebGLRenderTarget | null,
  ): number | undefined {
    return this.outlinePass.draw(shot, patches, lineWidth, target).crowdedLevel;
  }

  /** Stretches the picture over the canvas and adds the outlines. Returns the level whose outlines were too many. */
  present(shot: Shot, patches: Patches, pixelRatio: number): number | undefined {
    const { width, height } = this.screen.picture;
    const canvas = this.renderer.domElement;
    // Resizing clears the canvas, so it waits for the moment when there is something to show.
    if (canvas.width !== width || canvas.height !== height) this.renderer.setSize(width, height, false);
    this.copyMaterial.uniforms.uUsed.value = [shot.width, shot.height];
    this.copyMaterial.uniforms.uCanvas.value = [width, height];
    drawScreen(this.renderer, this.copyMaterial, null);
    return this.drawOutlines({ ...shot, width, height }, patches, pixelRatio, null);
  }

  /** Four numbers for each pixel of the shot's tile, bottom row first. Empty if the GPU cannot give floats. */
  async measure(shot: Shot, output: Output): Promise<Float32Array> {
    if (!this.textures || !this.renderer.extensions.has('EXT_color_buffer_float')) return new Float32Array();
    const [, , width, height] = tileOf(shot);
    const options = {
      type: FloatType,
      depthBuffer: false,
      minFilter: NearestFilter,
      magFilter: NearestFilter,
    };
    const target = new WebGLRenderTarget(width, height, options);
    const numbers = new Float32Array(4 * width * height);
    this.volumePass.prepare(this.textures, shot, output);
    this.prepared = undefined;
    this.volumePass.draw(target);
    await this.renderer
      .readRenderTargetPixelsAsync(target, 0, 0, width, height, numbers)
      .finally(() => target.dispose());
    return numbers;
  }

  dispose(): void {
    this.uploads.dispose();
    this.textures?.dispose();
    this.particlePass?.dispose();
    for (const owned of [this.volumePass, this.outlinePass, this.screen, this.copyMaterial, this.renderer])
      owned.dispose();
  }
}
