import { type IUniform, type Texture, type WebGLRenderer, WebGLRenderTarget } from 'three';
import { BACKGROUNDS, type FrameParams, tileOf } from './frame/frame-params';
import type { Frame } from './frame/scene';
import { layersOf } from './frame/scene';
import { FLOAT_BITS, RenderTargets } from './gl/render-targets';
import { glsl, ScreenPass } from './gl/screen-pass';
import { contextOf, createRenderer } from './gl/webgl';
import { OutlinePass } from './passes/outline-pass';
import type { ParticlePass } from './passes/particle-pass';
import type { ShaderOutput } from './passes/programs';
import { VolumePass } from './passes/volume-pass';
import type { FieldTextures } from './passes/volume-textures';
import copy from './shaders/copy.frag.glsl?raw';
import { TexturePool } from './texture-pool';

/** Owns a canvas's GPU resources, and draws in steps that the caller schedules. */
export class Renderer {
  readonly webgl: WebGLRenderer;
  readonly pool: TexturePool;
  private readonly volumePass: VolumePass;
  private readonly outlinePass: OutlinePass;
  readonly screen = new RenderTargets();
  private readonly copyUniforms: Record<string, IUniform> = {
    uPicture: { value: this.screen.picture.texture },
    uUsed: { value: [] },
    uCanvas: { value: [] },
  };
  private readonly copyPass = new ScreenPass(glsl(copy), this.copyUniforms);
  /** The frame whose uniforms the volume pass holds. */
  private prepared?: WeakRef<Frame>;
  private preparedTextures?: WeakRef<FieldTextures>;
  private isDisposed = false;
  /** The maximum side of a 3D texture, and of a render target. */
  readonly textureSide: number;
  readonly pictureSide: number;
  private readonly largestPoint: number;

  constructor(canvas: HTMLCanvasElement) {
    this.webgl = createRenderer(canvas);
    this.pool = new TexturePool(this.webgl);
    this.volumePass = new VolumePass(this.webgl);
    this.outlinePass = new OutlinePass(this.webgl);
    // Query the limits now, since a lost context returns null.
    const gl = contextOf(this.webgl);
    this.textureSide = gl.getParameter(gl.MAX_3D_TEXTURE_SIZE);
    this.pictureSide = Math.min(
      gl.getParameter(gl.MAX_TEXTURE_SIZE),
      gl.getParameter(gl.MAX_RENDERBUFFER_SIZE),
      ...gl.getParameter(gl.MAX_VIEWPORT_DIMS),
    );
    this.largestPoint = gl.getParameter(gl.ALIASED_POINT_SIZE_RANGE)[1];
  }

  /** A lost renderer stays lost: a restored context gets a new one. */
  get isLost(): boolean {
    return this.isDisposed || contextOf(this.webgl).isContextLost();
  }

  /** Whether `begin` draws only some of the particles. */
  hasMoreParticleBatches(frame: Frame): boolean {
    return this.particlesIn(frame)?.fitsOneBatch(frame.view) === false;
  }

  /** The longest side that a tile of this frame can have. */
  largestTile(frame: Frame): number {
    const particle = (frame.magnification ?? 1) * (this.particlesIn(frame)?.largestDiameter(frame.view) ?? 0);
    return Math.min(this.pictureSide, particle + 1 > this.largestPoint ? this.largestPoint : Infinity);
  }

  /** Throws a GpuMemoryError if the GPU has no memory for targets of this size. */
  allocate(frame: Frame, targets: RenderTargets): void {
    targets.allocate(this.webgl, targets.picture);
    if (this.particlesIn(frame)) targets.allocate(this.webgl, targets.particleDepth);
    else targets.particleDepth.dispose();
  }

  /** Starts a picture, or a tile of one, on targets that have been fitted to it. */
  begin(frame: Frame, targets = this.screen): void {
    this.allocate(frame, targets);
    this.particlesIn(frame)?.begin(frame, targets);
    this.prepared = undefined;
  }

  /** Draws another batch of particles; call it before `drawRows`. Returns false once all are drawn. */
  drawMoreParticles(frame: Frame, targets = this.screen): boolean {
    return this.particlesIn(frame)?.drawBatch(frame, targets) ?? false;
  }

  drawRows(frame: Frame, first: number, count: number, targets = this.screen): void {
    // A readback or another picture may have overwritten the uniforms, or taken slots, since the last strip.
    if (this.prepared?.deref() !== frame || this.preparedTextures?.deref() !== this.texturesOf(frame))
      this.prepare(frame, 'PICTURE', this.particlesIn(frame) && targets.particleDepth.texture);
    this.prepared = new WeakRef(frame);
    this.volumePass.draw(targets.rows(first, count));
  }

  /** Returns the first level whose outlines were too many to draw, if any. */
  drawOutlines(frame: Frame, lineWidth: number, target: WebGLRenderTarget | null): number | undefined {
    return layersOf(frame.scene, 'outlines')
      .map(({ patches }) => this.outlinePass.draw(frame, patches, lineWidth, target).omittedOutlineLevel)
      .find((level) => level !== undefined);
  }

  /** Stretches the picture over the canvas and adds the outlines. Returns what `drawOutlines` does. */
  present(frame: Frame, pixelRatio: number): number | undefined {
    const { width, height } = this.screen.picture;
    const canvas = this.webgl.domElement;
    // Resizing clears the canvas, so it is put off until there is something to show.
    if (canvas.width !== width || canvas.height !== height) this.webgl.setSize(width, height, false);
    this.copyUniforms.uUsed.value = [frame.width, frame.height];
    this.copyUniforms.uCanvas.value = [width, height];
    this.copyPass.draw(this.webgl, null);
    return this.drawOutlines({ ...frame, width, height }, pixelRatio, null);
  }

  /** Whether the screen's picture, without outlines, is all background. The middle row is a quick first test. */
  isBlank({ view, width, height }: FrameParams): boolean {
    const background = [1, 3, 5].map((at) =>
      Number.parseInt(BACKGROUNDS[view.background].slice(at, at + 2), 16),
    );
    const isEmpty = (first: number, count: number): boolean => {
      const bytes = new Uint8Array(4 * width * count);
      this.webgl.readRenderTargetPixels(this.screen.picture, 0, first, width, count, bytes);
      for (let at = 0; at < bytes.length; at += 4)
        for (let channel = 0; channel < 3; channel++)
          if (Math.abs(bytes[at + channel] - background[channel]) > 1) return false;
      return true;
    };
    return isEmpty(height >> 1, 1) && isEmpty(0, height);
  }

  /** Four numbers for each pixel of the frame's tile, bottom row first. */
  async measure(frame: Frame, output: ShaderOutput): Promise<Float32Array> {
    const [, , width, height] = tileOf(frame);
    const target = new WebGLRenderTarget(width, height, { ...FLOAT_BITS, depthBuffer: false });
    const bits = new Uint32Array(4 * width * height);
    this.prepare(frame, output);
    this.prepared = undefined;
    try {
      this.volumePass.draw(target);
      await this.webgl.readRenderTargetPixelsAsync(target, 0, 0, width, height, bits);
    } finally {
      target.dispose();
    }
    return new Float32Array(bits.buffer);
  }

  dispose(): void {
    this.isDisposed = true;
    for (const owned of [
      this.pool,
      this.volumePass,
      this.outlinePass,
      this.screen,
      this.copyPass,
      this.webgl,
    ])
      owned.dispose();
  }

  // The shaders support one field layer and one particle cloud.
  private prepare(frame: Frame, output: ShaderOutput, particleDepth?: Texture): void {
    const textures = this.texturesOf(frame);
    this.volumePass.prepare(textures, frame, output, particleDepth);
    this.preparedTextures = new WeakRef(textures);
  }

  private texturesOf({ scene }: Frame): FieldTextures {
    return this.pool.texturesOf(layersOf(scene, 'field')[0]);
  }

  private particlesIn({ scene }: Frame): ParticlePass | undefined {
    const [layer] = layersOf(scene, 'particles');
    return layer && this.pool.particlesOf(layer.cloud);
  }
}
