import type { Vec3 } from '../amr/vec3';
import type { FieldBricks, Volume } from '../bricks/volume';
import type { ScreenPoint } from '../view/camera/camera';
import type { Adaptation } from '../view/transfer/follow-zoom';
import type { View } from '../view/view';
import type { Display, DisplayStatus } from './frame/display';
import type { Quality } from './frame/frame-params';
import { FINAL_QUALITY } from './frame/frame-params';
import type { Frame, Scene } from './frame/scene';
import { adaptationIn } from './frame/scene';
import { rayCostKeyOf, staleAfter } from './frame/view-changes';
import type { Drawable, Stale } from './frame-scheduler';
import { FrameScheduler } from './frame-scheduler';
import { GpuMemoryError } from './gl/webgl';
import { OffscreenViewport } from './offscreen-viewport';
import { pointUnder, shownValues } from './readback';
import type { RenderContext } from './render-context';
import type { Renderer } from './renderer';

const MIN_CANVAS_SIDE = 128;

/** The picture on a canvas. It keeps its scene across context losses, and uploads it to each new renderer. */
export class Viewport implements Display {
  private readonly frames: FrameScheduler;
  private readonly resizes = new ResizeObserver(() => this.fitCanvas());
  private scene?: Scene;
  private view?: View;
  private adaptation?: Adaptation;
  private size = { width: 1, height: 1, pixelRatio: 1 };
  /** Lowered when a picture does not fit in the GPU's memory. Reset for new data or a new context. */
  private maxSide = Number.POSITIVE_INFINITY;
  private status: DisplayStatus = { drawnFraction: 1, context: 'ready' };

  constructor(
    readonly context: RenderContext,
    private readonly onStatus: (status: DisplayStatus) => void,
  ) {
    context.listener = {
      onState: (state) => this.report({ context: state }),
      onRenderer: (renderer, wasOverloaded) => this.adoptRenderer(renderer, wasOverloaded),
    };
    this.frames = new FrameScheduler(() => this.drawable(), {
      onProgress: (drawnFraction) => this.report({ drawnFraction }),
      onPresented: (omittedOutlineLevel) => this.report({ omittedOutlineLevel, error: undefined }),
      onFinished: (isBlank) => {
        context.pictureFinished();
        this.report({ isBlank });
      },
      onError: (error, drawable) => this.handleDrawError(error, drawable),
    });
    this.resizes.observe(context.canvas);
  }

  private get renderer(): Renderer {
    return this.context.renderer;
  }

  get pixels(): [number, number] {
    return [this.size.width, this.size.height];
  }

  get textureSide(): number {
    return this.renderer.textureSide;
  }

  async upload(volume: Volume, color: FieldBricks | undefined, signal: AbortSignal): Promise<void> {
    if (!this.renderer.isLost) await this.renderer.pool.stage(this, { volume, color }, signal);
    // A first view is framed for the canvas as it is now.
    this.fitCanvas();
  }

  setScene(scene: Scene, view: View, isRefinement = false): boolean {
    if (!this.renderer.isLost && !this.renderer.pool.hold(this, scene)) return false;
    if (scene.space !== this.scene?.space) this.maxSide = Number.POSITIVE_INFINITY;
    const isDetail = isRefinement && staleAfter(this.view, view) !== 'picture' && !this.status.error;
    [this.scene, this.view] = [scene, view];
    this.fitCanvas();
    this.report({ lacksMemory: false });
    this.invalidate(isDetail ? 'detail' : 'picture');
    return true;
  }

  setView(view: View): void {
    const stale = staleAfter(this.view, view);
    this.view = view;
    if (stale) this.invalidate(this.status.error ? 'picture' : stale);
  }

  expectDetail(isExpected: boolean): void {
    this.frames.detailExpectedSince = isExpected ? performance.now() : undefined;
  }

  /** Takes the size from the page's layout. */
  fitCanvas(): void {
    const { clientWidth, clientHeight } = this.context.canvas;
    const maxRatio = Math.min(this.maxSide, this.renderer.pictureSide) / Math.max(clientWidth, clientHeight);
    const pixelRatio = Math.min(2, window.devicePixelRatio, maxRatio);
    const [width, height] = [clientWidth, clientHeight].map((side) =>
      Math.max(1, Math.round(side * pixelRatio)),
    );
    const isResized = width !== this.size.width || height !== this.size.height;
    if (isResized) this.size = { width, height, pixelRatio };
    this.report({ width, height, isCoarse: maxRatio < Math.min(1, window.devicePixelRatio) });
    if (isResized) this.invalidate('picture');
  }

  async pointUnder(position: ScreenPoint): Promise<Vec3 | undefined> {
    const frame = this.finalFrame();
    return frame && pointUnder(this.renderer, frame, position);
  }

  shownValues(): Promise<number[]> {
    return shownValues(this.context, () => this.finalFrame());
  }

  async idle(): Promise<void> {
    this.fitCanvas();
    while (this.frames.drawing || (this.scene && this.renderer.isLost && this.status.context !== 'gone'))
      await (this.frames.drawing ?? this.context.settled());
  }

  offscreen(pixels: [number, number]): OffscreenViewport {
    return new OffscreenViewport(this.context, pixels, this.pixels);
  }

  dispose(): void {
    this.resizes.disconnect();
    [this.scene, this.view] = [undefined, undefined];
    this.frames.invalidate('picture');
    this.context.dispose();
  }

  private finalFrame(): Frame | undefined {
    return this.drawable()?.frame(1, FINAL_QUALITY);
  }

  private drawable(): Drawable | undefined {
    const { scene, view, renderer, size } = this;
    if (!scene || !view || renderer.isLost || this.status.lacksMemory) return undefined;
    const frame = (scale: number, quality: Quality): Frame => {
      const [width, height] = [size.width, size.height].map((side) => Math.max(1, Math.round(side * scale)));
      this.adaptation ??= adaptationIn(scene, view);
      return { scene, view, space: scene.space, width, height, adaptation: this.adaptation, ...quality };
    };
    return { renderer, ...size, rayCostKey: rayCostKeyOf(scene, view), frame };
  }

  private report(change: Partial<DisplayStatus>): void {
    if (Object.entries(change).every(([key, value]) => this.status[key as keyof DisplayStatus] === value))
      return;
    this.status = { ...this.status, ...change };
    this.onStatus(this.status);
  }

  private invalidate(what: Stale): void {
    this.adaptation = undefined;
    if (what !== 'overlays' && this.status.isBlank) this.report({ isBlank: false });
    this.frames.invalidate(what);
  }

  private adoptRenderer(renderer: Renderer, wasOverloaded: boolean): void {
    const { scene } = this;
    this.resizes.disconnect();
    this.resizes.observe(this.context.canvas);
    this.maxSide = Number.POSITIVE_INFINITY;
    this.fitCanvas();
    if (scene) this.report({ lacksMemory: wasOverloaded || !renderer.pool.hold(this, scene) });
    this.invalidate('picture');
  }

  private handleDrawError(error: Error, { width, height }: Drawable): void {
    const half = Math.max(width, height) / 2;
    if (error instanceof GpuMemoryError && half >= MIN_CANVAS_SIDE) {
      this.maxSide = half;
      this.fitCanvas();
    } else this.report({ error: error.message });
  }
}
