import type { ParticleCloud } from '../bricks/particle-cloud';
import type { Layer } from '../bricks/volume';
import type { Adaptation } from '../view/follow-zoom';
import { SETTINGS, type View } from '../view/view';
import { contextOf, gpuFinished } from './context';
import { delay } from './delay';
import { Painter } from './painter';
import { adaptationIn, type Scene } from './scene';
import { FINAL_QUALITY, PREVIEW_QUALITY, type Quality, type Shot } from './shot';
import { drawInStrips } from './strips';

export interface ViewerStatus {
  /** How much of the final picture is drawn, from 0 to 1. */
  refined: number;
  contextLost: boolean;
  /** The first level whose outlines were too many to draw. */
  crowdedLevel?: number;
}

const PREVIEW_MILLISECONDS = 40;
const REST_MILLISECONDS = 140;
const FEWEST_PREVIEW_PIXELS = 120 ** 2;

const OVERLAYS: readonly (keyof View)[] = ['outlines', 'box'];
/** The page shows these, not the canvas. */
const BESIDE_CANVAS: readonly (keyof View)[] = [
  'histogram',
  'scaleBar',
  'axes',
  'units',
  'plot',
  'plotFrom',
  'plotTo',
  'plotBins',
  'wavelength',
];

function nextFrame(): Promise<unknown> {
  // A hidden tab gets no animation frames.
  return Promise.race([new Promise(requestAnimationFrame), delay(100)]);
}

/** Keeps a canvas up to date: coarse pictures while the view changes, then the final one in strips, then nothing. */
export class Viewer {
  readonly painter: Painter;
  scene?: Scene;
  private view?: View;
  private adaptation?: Adaptation;
  private size = { width: 1, height: 1, pixelRatio: 1 };
  private stale: 'picture' | 'overlays' | undefined;
  private painting?: Promise<void>;
  private figuresUnderWay = 0;
  private isStill = false;
  private previewPixels = 200 ** 2;
  private status: ViewerStatus = { refined: 1, contextLost: false };

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly onStatus: (status: ViewerStatus) => void,
  ) {
    this.painter = new Painter(canvas);
    canvas.addEventListener('webglcontextlost', () => this.report({ contextLost: true }));
    canvas.addEventListener('webglcontextrestored', () => {
      this.report({ contextLost: false });
      this.invalidate('picture');
    });
  }

  get textureSide(): number {
    return this.painter.textureSide;
  }

  /** Spares `setScene` from sending these layers in one long task. */
  sendAhead(layers: readonly Layer[], signal: AbortSignal): Promise<void> {
    return this.painter.uploads.sendAhead(layers, signal);
  }

  /** False if the GPU has no room; the scene before it then stays. */
  setScene(scene: Scene, view: View): boolean {
    if (!this.painter.setVolume(scene.volume, scene.color)) return false;
    [this.scene, this.view] = [scene, view];
    this.invalidate('picture');
    return true;
  }

  /** False if the GPU cannot draw them. */
  setParticles(cloud?: ParticleCloud): boolean {
    this.invalidate('picture');
    return this.painter.setParticles(cloud);
  }

  setView(view: View): void {
    const changed = SETTINGS.filter(
      (name) => view[name] !== this.view?.[name] && !BESIDE_CANVAS.includes(name),
    );
    this.view = view;
    if (changed.length > 0)
      this.invalidate(changed.every((name) => OVERLAYS.includes(name)) ? 'overlays' : 'picture');
  }

  /** Takes the size from the page's layout. */
  fitCanvas(): void {
    const pixelRatio = Math.min(2, window.devicePixelRatio);
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight].map((side) =>
      Math.max(1, Math.round(side * pixelRatio)),
    );
    if (width === this.size.width && height === this.size.height) return;
    this.size = { width, height, pixelRatio };
    this.invalidate('picture');
  }

  get pixels(): [number, number] {
    return [this.size.width, this.size.height];
  }

  get aspect(): number {
    return this.size.width / this.size.height;
  }

  /** Meanwhile the canvas follows the view with coarse pictures only, and leaves the GPU to `work`. */
  async giveWayTo<Result>(work: () => Promise<Result>): Promise<Result> {
    this.figuresUnderWay++;
    try {
      return await work();
    } finally {
      this.figuresUnderWay--;
    }
  }

  /** Meanwhile the canvas is not drawn at all. */
  async holdStill<Result>(work: () => Promise<Result>): Promise<Result> {
    this.isStill = true;
    return work().finally(() => {
      this.isStill = false;
      this.invalidate('picture');
    });
  }

  /** Resolves once the picture is final. */
  async idle(): Promise<void> {
    this.fitCanvas();
    while (this.painting || this.status.contextLost) await (this.painting ?? delay(50));
  }

  private report(change: Partial<ViewerStatus>): void {
    this.status = { ...this.status, ...change };
    this.onStatus(this.status);
  }

  private invalidate(what: 'picture' | 'overlays'): void {
    this.adaptation = undefined;
    if (this.stale !== 'picture') this.stale = this.painting ? 'picture' : what;
    this.painting ??= this.paint();
  }

  /** The present view, at a share of the canvas's size. */
  shot(scale: number, quality: Quality): Shot | undefined {
    if (!this.scene || !this.view || this.status.contextLost) return undefined;
    const [width, height] = [this.size.width, this.size.height].map((side) =>
      Math.max(1, Math.round(side * scale)),
    );
    this.adaptation ??= adaptationIn(this.scene, this.view);
    return {
      view: this.view,
      space: this.scene.space,
      width,
      height,
      adaptation: this.adaptation,
      ...quality,
    };
  }

  private async paint(): Promise<void> {
    try {
      do {
        await nextFrame();
        const onlyOverlays = this.stale === 'overlays';
        this.stale = undefined;
        if (contextOf(this.painter.renderer).isContextLost() || this.isStill) break;
        if (onlyOverlays) this.present(this.shot(1, FINAL_QUALITY));
        else await this.repaint();
      } while (this.stale);
    } finally {
      this.painting = undefined;
      this.report({ refined: 1 });
    }
  }

  private async repaint(): Promise<void> {
    const { width, height } = this.size;
    const scale = Math.min(1, Math.sqrt(this.previewPixels / (width * height)));
    // A GPU with time to spare draws every frame as the final one.
    const atOnce =
      this.previewPixels >= 2.5 * width * height && !(this.view && this.painter.isCrowded(this.view));
    const preview = this.shot(scale, atOnce ? FINAL_QUALITY : PREVIEW_QUALITY);
    if (!preview) return;
    const started = performance.now();
    this.begin(preview);
    this.painter.drawRows(preview, 0, preview.height);
    this.present(preview);
    await gpuFinished(this.painter.renderer);

    const pixelsPerMillisecond =
      (preview.width * preview.height * (atOnce ? 2 : 1)) / (performance.now() - started);
    const affordable = Math.min(2 * this.previewPixels, pixelsPerMillisecond * PREVIEW_MILLISECONDS);
    this.previewPixels = Math.max(FEWEST_PREVIEW_PIXELS, Math.sqrt(this.previewPixels * affordable));
    if (atOnce) return;

    for (let waited = 0; waited < REST_MILLISECONDS && !this.stale; waited += 10) await delay(10);
    if (await this.mayGoOn()) await this.refine(pixelsPerMillisecond / 2);
  }

  private async mayGoOn(): Promise<boolean> {
    while (this.figuresUnderWay > 0 && !this.stale) await delay(REST_MILLISECONDS);
    return !this.stale && !this.status.contextLost;
  }

  private async refine(pixelsPerMillisecond: number): Promise<void> {
    const shot = this.shot(1, FINAL_QUALITY);
    if (!shot) return;
    this.begin(shot);
    const pace = { pixelsPerMillisecond, mostRows: shot.height / 8 };
    for await (const share of drawInStrips(this.painter, shot, this.painter.screen, pace)) {
      if (!(await this.mayGoOn())) return;
      this.report({ refined: Math.min(0.99, share) });
    }
    this.present(shot);
    await gpuFinished(this.painter.renderer);
  }

  private begin(shot: Shot): void {
    const { width, height, pixelRatio } = this.size;
    this.painter.screen.fit(shot, width, height, (pixelRatio * shot.height) / height);
    this.painter.begin(shot);
  }

  private present(shot: Shot | undefined): void {
    if (!shot || !this.scene) return;
    const crowdedLevel = this.painter.present(shot, this.scene.patches, this.size.pixelRatio);
    if (crowdedLevel !== this.status.crowdedLevel) this.report({ crowdedLevel });
  }
}
