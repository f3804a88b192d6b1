import type { FieldBricks, Volume } from '../bricks/volume';
import type { View } from '../view/view';
import type { DrawOptions, OffscreenDisplay } from './frame/display';
import { FINAL_QUALITY, type Tile, tileOf } from './frame/frame-params';
import type { Frame, Scene } from './frame/scene';
import { adaptationIn } from './frame/scene';
import { rayCostKeyOf } from './frame/view-changes';
import { RenderTargets } from './gl/render-targets';
import { contextOf, GpuMemoryError } from './gl/webgl';
import { shownValues } from './readback';
import type { RenderContext } from './render-context';
import type { Renderer } from './renderer';
import { drawInStrips, type StripTiming } from './strips';

/** Small enough that a strip of four rows is quick even on a software rasteriser. */
const TILE_SIDE = 1024;
const MIN_TILE_SIDE = 32;
const INITIAL_TIMING: StripTiming = { pixelsPerMillisecond: 100, maxRows: TILE_SIDE / 4 };
/** Lines and particles keep their on-screen size up to this shorter side of a figure, and scale up beyond it. */
const UNMAGNIFIED_SIDE = 720;

function tilesOf({ width, height }: Frame, side: number): Tile[] {
  const tiles: Tile[] = [];
  for (let y = 0; y < height; y += side)
    for (let x = 0; x < width; x += side)
      tiles.push([x, y, Math.min(side, width - x), Math.min(side, height - y)]);
  return tiles;
}

/** An off-screen picture of any size, drawn in tiles on request. */
export class OffscreenViewport implements OffscreenDisplay {
  private scene?: Scene;
  private view?: View;
  private targets = new RenderTargets();
  private timing = { ...INITIAL_TIMING };
  private timedCostKey?: string;
  private renderer: Renderer;

  /** Ranges are measured at `screenPixels`, so that a figure gets the same ones as the screen. */
  constructor(
    private readonly context: RenderContext,
    readonly pixels: [number, number],
    private readonly screenPixels: [number, number],
  ) {
    this.renderer = context.renderer;
  }

  get textureSide(): number {
    return this.context.renderer.textureSide;
  }

  async upload(volume: Volume, color: FieldBricks | undefined, signal: AbortSignal): Promise<void> {
    const { renderer } = this.context;
    if (!renderer.isLost) await renderer.pool.stage(this, { volume, color }, signal);
  }

  setScene(scene: Scene, view: View): boolean {
    const { renderer } = this.context;
    if (!renderer.isLost && !renderer.pool.hold(this, scene)) return false;
    [this.scene, this.view] = [scene, view];
    return true;
  }

  setView(view: View): void {
    this.view = view;
  }

  shownValues(): Promise<number[]> {
    return shownValues(this.context, () => this.frameOf(this.screenPixels));
  }

  async idle(): Promise<void> {}

  offscreen(pixels: [number, number]): OffscreenViewport {
    return new OffscreenViewport(this.context, pixels, this.screenPixels);
  }

  draw({ transparent, adaptation, onStep }: DrawOptions): Promise<ImageData> {
    return this.context.retryOnContextLoss(() => {
      const frame = this.frameOf(this.pixels);
      const magnification = Math.max(1, Math.min(...this.pixels) / UNMAGNIFIED_SIDE);
      const look = {
        magnification,
        transparent,
        adaptation: adaptation ?? adaptationIn(frame.scene, frame.view),
      };
      return this.drawTiles({ ...frame, ...look, exactFiltering: true }, onStep);
    });
  }

  dispose(): void {
    this.targets.dispose();
    this.context.renderer.pool.release(this);
  }

  private frameOf([width, height]: [number, number]): Frame {
    const { scene, view } = this;
    if (this.renderer !== this.context.renderer)
      [this.renderer, this.targets] = [this.context.renderer, new RenderTargets()];
    if (!scene || !view) throw new Error('No dataset is open.');
    if (!this.renderer.pool.hold(this, scene)) throw new GpuMemoryError();
    return { scene, view, space: scene.space, width, height, ...FINAL_QUALITY };
  }

  private async drawTiles(whole: Frame, onStep: DrawOptions['onStep']): Promise<ImageData> {
    const { renderer, targets } = this;
    const { width, height, magnification = 1 } = whole;
    const rayCostKey = rayCostKeyOf(whole.scene, whole.view);
    if (rayCostKey !== this.timedCostKey) this.timing = { ...INITIAL_TIMING };
    this.timedCostKey = rayCostKey;
    const image = new ImageData(width, height);
    const side = this.sideThatFits(whole, Math.min(TILE_SIDE, renderer.largestTile(whole)));
    let done = 0;
    for (const tile of tilesOf(whole, side)) {
      const frame = { ...whole, tile };
      const part = (tile[2] * tile[3]) / (width * height);
      targets.fit(frame, Math.min(side, width), Math.min(side, height), magnification);
      renderer.begin(frame, targets);
      for await (const fraction of drawInStrips(renderer, frame, targets, this.timing)) {
        this.checkContext();
        onStep(done + fraction * part);
      }
      this.finishTile(frame, image);
      this.checkContext();
      done += part;
    }
    return image;
  }

  /** The largest tile side, up to `maxSide`, that fits in the GPU's memory. */
  private sideThatFits(whole: Frame, maxSide: number): number {
    // Even, so that the pairs of pixels that derivatives are taken from are the same in any tiling.
    const side = Math.max(MIN_TILE_SIDE, 2 * Math.floor(maxSide / 2));
    const frame = { ...whole, tile: tilesOf(whole, side)[0] };
    try {
      this.targets.fit(frame, frame.tile[2], frame.tile[3], 1);
      this.renderer.allocate(frame, this.targets);
      return side;
    } catch (error) {
      if (error instanceof GpuMemoryError && side > MIN_TILE_SIDE) return this.sideThatFits(whole, side / 2);
      throw error;
    }
  }

  private checkContext(): void {
    if (this.renderer.isLost) throw new Error('The browser took the graphics card away.');
  }

  private finishTile(frame: Frame, image: ImageData): void {
    const { renderer, targets } = this;
    const [x, y, width, height] = tileOf(frame);
    const upper = frame.height - y - height;
    const target = targets.rows(0, height);
    const drawOutlines = (): unknown => renderer.drawOutlines(frame, targets.pixelRatio, target);
    if (!frame.transparent) drawOutlines();
    this.read(width, height, image, x, upper);
    if (!frame.transparent || !(frame.view.box || frame.view.outlines)) return;

    // The GPU blends only premultiplied colours, so the lines are drawn on their own.
    renderer.webgl.setRenderTarget(target);
    const gl = contextOf(renderer.webgl);
    gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
    drawOutlines();
    const lines = new ImageData(width, height);
    this.read(width, height, lines, 0, 0);
    const { data } = lines;
    for (let at = 0; at < data.length; at += 4)
      if (data[at + 3] > 0)
        for (let channel = 0; channel < 3; channel++) data[at + channel] *= 255 / data[at + 3];
    compositeOver(image, lines, x, upper);
  }

  private read(width: number, height: number, image: ImageData, left: number, upper: number): void {
    const bytes = new Uint8Array(4 * width * height);
    this.renderer.webgl.readRenderTargetPixels(this.targets.picture, 0, 0, width, height, bytes);
    for (let row = 0; row < height; row++) {
      const at = 4 * ((upper + height - 1 - row) * image.width + left);
      image.data.set(bytes.subarray(4 * row * width, 4 * (row + 1) * width), at);
    }
  }
}

/** Composites `top` over `image` at a pixel offset. Both have straight alpha, whose precision a canvas would lose. */
export function compositeOver(image: ImageData, top: ImageData, left: number, upper: number): void {
  const [below, above] = [image.data, top.data];
  const lastColumn = Math.min(top.width, image.width - left);
  for (let row = Math.max(0, -upper); row < Math.min(top.height, image.height - upper); row++) {
    for (let column = Math.max(0, -left); column < lastColumn; column++) {
      const from = 4 * (row * top.width + column);
      const alpha = above[from + 3];
      if (alpha === 0) continue;
      const to = 4 * ((upper + row) * image.width + left + column);
      const rest = below[to + 3] * (1 - alpha / 255);
      for (let channel = 0; channel < 3; channel++)
        below[to + channel] = (alpha * above[from + channel] + rest * below[to + channel]) / (alpha + rest);
      below[to + 3] = alpha + rest;
    }
  }
}
