import { FloatType, NearestFilter, type WebGLRenderer, WebGLRenderTarget } from 'three';
import { type Vec3, vec3 } from '../amr/vec3';
import type { Volume } from '../bricks/volume';
import { basisOf, EYE_DISTANCE, type ScreenPoint } from '../view/camera';
import { contextOf, createRenderer, filtersFloats } from './context';
import type { Patches } from './outline-boxes';
import { OutlinePass } from './outline-pass';
import { drawScreen, glsl, screenMaterial } from './screen-pass';
import copy from './shaders/copy.frag.glsl?raw';
import type { Shot } from './shot';
import { type Mode, VolumePass } from './volume-pass';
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

  constructor(canvas: HTMLCanvasElement) {
    this.renderer = createRenderer(canvas);
    this.volumePass = new VolumePass(this.renderer);
    this.outlinePass = new OutlinePass(this.renderer);
  }

  get textureSide(): number {
    const gl = contextOf(this.renderer);
    return gl.getParameter(gl.MAX_3D_TEXTURE_SIZE) ?? 256;
  }

  /** False if the GPU has no room for it; the volume before it then stays. */
  setVolume(volume: Volume): boolean {
    const gl = contextOf(this.renderer);
    const textures = new VolumeTextures(volume, filtersFloats(this.renderer));
    if (!gl.isContextLost()) for (const texture of textures.all) this.renderer.initTexture(texture);
    const fits = gl.getError() !== gl.OUT_OF_MEMORY;
    (fits ? this.textures : textures)?.dispose();
    if (fits) this.textures = textures;
    return fits;
  }

  /** Starts a picture no larger than the canvas will be. */
  begin(shot: Shot, canvasWidth: number, canvasHeight: number): void {
    this.picture.setSize(canvasWidth, canvasHeight);
    if (this.textures) this.volumePass.prepare(this.textures, shot, 'PICTURE');
  }

  drawRows({ width, height }: Shot, first: number, count: number): void {
    this.picture.viewport.set(0, 0, width, height);
    this.picture.scissor.set(0, first, width, count);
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
    mode: Mode,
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
    this.volumePass.prepare(this.textures, shot, mode, [x, y]);
    this.volumePass.draw(target);
    await this.renderer
      .readRenderTargetPixelsAsync(target, 0, 0, width, height, numbers)
      .finally(() => target.dispose());
    return numbers;
  }

  /** The place on a pointer's ray that gives the most light, unless the ray is clear or the eye is in fog. */
  async brightestPoint(shot: Shot, [x, y]: ScreenPoint): Promise<Vec3 | undefined> {
    const pixels = Math.min(shot.width, shot.height);
    const pixel = [x * pixels + shot.width / 2 - 0.5, y * pixels + shot.height / 2 - 0.5];
    const [distance, found] = await this.measure(shot, 'DEPTH', [pixel[0], pixel[1], 1, 1]);
    const beyondCentre = distance / Math.hypot(1, x / EYE_DISTANCE, y / EYE_DISTANCE);
    const spread = 1 + beyondCentre / EYE_DISTANCE;
    if (!found || spread < 0.15) return undefined;
    const { center, width } = shot.view;
    const { right, up, back } = basisOf(shot.view, false);
    return vec3(
      (axis) =>
        center[axis] + width * (spread * (x * right[axis] + y * up[axis]) - beyondCentre * back[axis]),
    );
  }

  dispose(): void {
    this.textures?.dispose();
    for (const owned of [this.volumePass, this.outlinePass, this.picture, this.copyMaterial, this.renderer])
      owned.dispose();
  }
}
