import { delay } from '../io/delay';
import { FINAL_QUALITY, PREVIEW_QUALITY, type Quality } from './frame/frame-params';
import type { Frame } from './frame/scene';
import { gpuFinished } from './gl/webgl';
import type { Renderer } from './renderer';
import { drawInStrips } from './strips';

/** What is to be drawn, with what, and at which size in pixels. */
export interface Drawable {
  renderer: Renderer;
  width: number;
  height: number;
  pixelRatio: number;
  /** From `rayCostKeyOf`. */
  rayCostKey: string;
  /** The frame at `scale` times that size. */
  frame(scale: number, quality: Quality): Frame;
}

interface Listener {
  /** How much of the final picture is drawn, from 0 to 1. */
  onProgress(fraction: number): void;
  onPresented(omittedOutlineLevel: number | undefined): void;
  /** `isBlank`: the final picture is nothing but background. */
  onFinished(isBlank: boolean): void;
  onError(error: Error, drawable: Drawable): void;
}

/** `detail`: the same picture with other bricks, which replaces the last one without a blurred preview in between. */
export type Stale = 'picture' | 'detail' | 'overlays';

const PREVIEW_MILLISECONDS = 40;
const REST_MILLISECONDS = 140;
/** A final picture waits for finer bricks as long as it would take to draw, up to this. */
const MAX_WAIT_MILLISECONDS = 2500;
const MIN_PREVIEW_PIXELS = 120 ** 2;
const INITIAL_PREVIEW_PIXELS = 200 ** 2;

function nextFrame(): Promise<unknown> {
  // A hidden tab gets no animation frames.
  return Promise.race([new Promise(requestAnimationFrame), delay(100)]);
}

/** Schedules the drawing of a canvas: coarse previews while the view changes, then the final picture in strips. */
export class FrameScheduler {
  /** Resolves once the picture is final. */
  drawing?: Promise<void>;
  /** When finer bricks were asked for that have yet to arrive. */
  detailExpectedSince?: number;
  private stale: Stale | undefined;
  /** Of the last preview, unless the GPU draws every frame as the final one. */
  private pixelsPerMillisecond?: number;
  private previewPixels = INITIAL_PREVIEW_PIXELS;
  private timedCostKey?: string;

  constructor(
    private readonly currentDrawable: () => Drawable | undefined,
    private readonly listener: Listener,
  ) {}

  invalidate(what: Stale): void {
    if (this.stale !== 'picture') this.stale = this.drawing && what === 'overlays' ? 'picture' : what;
    this.drawing ??= this.drawUntilFinal();
  }

  private async drawUntilFinal(): Promise<void> {
    do {
      await nextFrame();
      const { stale, pixelsPerMillisecond } = this;
      this.stale = undefined;
      const drawable = this.currentDrawable();
      if (!drawable) break;
      try {
        if (stale === 'overlays') this.present(drawable, drawable.frame(1, FINAL_QUALITY));
        else if (stale === 'detail' && pixelsPerMillisecond)
          await this.drawFinal(drawable, pixelsPerMillisecond / 2);
        else await this.redraw(drawable);
      } catch (error) {
        if (!drawable.renderer.isLost) this.listener.onError(error as Error, drawable);
      }
    } while (this.stale);
    this.drawing = undefined;
    this.listener.onProgress(1);
  }

  private async redraw(drawable: Drawable): Promise<void> {
    const { renderer, width, height, rayCostKey } = drawable;
    // A whole canvas of costlier rays in one draw could outlast the GPU's watchdog.
    if (rayCostKey !== this.timedCostKey)
      this.previewPixels = Math.min(this.previewPixels, INITIAL_PREVIEW_PIXELS);
    this.timedCostKey = rayCostKey;
    const scale = Math.min(1, Math.sqrt(this.previewPixels / (width * height)));
    const coarse = drawable.frame(scale, PREVIEW_QUALITY);
    // A GPU with time to spare draws every frame as the final one.
    const atOnce = this.previewPixels >= 2.5 * width * height && !renderer.hasMoreParticleBatches(coarse);
    const preview = atOnce ? { ...coarse, ...FINAL_QUALITY } : coarse;
    const started = performance.now();
    this.begin(drawable, preview);
    renderer.drawRows(preview, 0, preview.height);
    this.present(drawable, preview);
    await gpuFinished(renderer.webgl);

    const pixelsPerMillisecond =
      (preview.width * preview.height * (atOnce ? 2 : 1)) / (performance.now() - started);
    const affordable = Math.min(2 * this.previewPixels, pixelsPerMillisecond * PREVIEW_MILLISECONDS);
    this.previewPixels = Math.max(MIN_PREVIEW_PIXELS, Math.sqrt(this.previewPixels * affordable));
    this.pixelsPerMillisecond = atOnce ? undefined : pixelsPerMillisecond;
    if (atOnce) return this.finish(renderer, preview);

    for (let waited = 0; waited < REST_MILLISECONDS && !this.stale; waited += 10) await delay(10);
    if (this.shouldContinue(renderer)) await this.drawFinal(drawable, pixelsPerMillisecond / 2);
  }

  private shouldContinue(renderer: Renderer): boolean {
    return !this.stale && !renderer.isLost;
  }

  private async drawFinal(drawable: Drawable, pixelsPerMillisecond: number): Promise<void> {
    const { renderer } = drawable;
    const patience = Math.min(
      MAX_WAIT_MILLISECONDS,
      (drawable.width * drawable.height) / pixelsPerMillisecond,
    );
    while (performance.now() - (this.detailExpectedSince ?? -Infinity) < patience && !this.stale)
      await delay(10);
    if (!this.shouldContinue(renderer)) return;
    const frame = drawable.frame(1, FINAL_QUALITY);
    this.begin(drawable, frame);
    const timing = { pixelsPerMillisecond, maxRows: frame.height / 8 };
    for await (const fraction of drawInStrips(renderer, frame, renderer.screen, timing)) {
      if (!this.shouldContinue(renderer)) return;
      this.listener.onProgress(Math.min(0.99, fraction));
    }
    this.present(drawable, frame);
    await gpuFinished(renderer.webgl);
    this.finish(renderer, frame);
  }

  private begin({ renderer, width, height, pixelRatio }: Drawable, frame: Frame): void {
    renderer.screen.fit(frame, width, height, (pixelRatio * frame.height) / height);
    renderer.begin(frame);
  }

  private present({ renderer, pixelRatio }: Drawable, frame: Frame): void {
    this.listener.onPresented(renderer.present(frame, pixelRatio));
  }

  private finish(renderer: Renderer, frame: Frame): void {
    if (!renderer.isLost) this.listener.onFinished(!this.stale && renderer.isBlank(frame));
  }
}
