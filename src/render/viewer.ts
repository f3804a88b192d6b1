import type { Vec3 } from '../amr/vec3';
import type { ParticleCloud } from '../bricks/particle-cloud';
import type { ScreenPoint } from '../view/camera';
import type { Adaptation } from '../view/follow-zoom';
import { ontoSlice } from '../view/slice';
import { SETTINGS, type View } from '../view/view';
import { contextOf, delay, gpuFinished } from './context';
import { Painter } from './painter';
import { adaptationIn, type Scene } from './scene';
import { FINAL_QUALITY, PREVIEW_QUALITY, type Quality, type Shot } from './shot';
import { valuesOf } from './shown-values';

export interface ViewerStatus {
  /** How much of the final picture is drawn, from 0 to 1. */
  refined: number;
  contextLost: boolean;
  /** The first level whose outlines were too many to draw. */
  crowdedLevel?: number;
}

const PREVIEW_MILLISECONDS = 40;
/** Short enough to answer the pointer, and far below any GPU watchdog. */
const STRIP_MILLISECONDS = 90;
const REST_MILLISECONDS = 140;
const FEWEST_PREVIEW_PIXELS = 120 ** 2;

const MEASURED_SIDE = 160;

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
  private readonly painter: Painter;
  private scene?: Scene;
  private view?: View;
  private adaptation?: Adaptation;
  private size = { width: 1, height: 1, pixelRatio: 1 };
  private stale: 'picture' | 'overlays' | undefined;
  private painting?: Promise<void>;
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

  async pointUnder(pointer: ScreenPoint): Promise<Vec3 | undefined> {
    const shot = this.shot(1, FINAL_QUALITY);
    if (!shot || this.status.contextLost) return undefined;
    const point = await this.painter.pointUnder(shot, pointer).catch(() => undefined);
    const { mode } = shot.view;
    return point && mode === 'slice' ? ontoSlice(point, shot.view, shot.space) : point;
  }

  /** The values that a slice, projection or maximum shows, from a small picture. */
  async shownValues(): Promise<number[]> {
    const shot = this.shot(
      Math.min(1, MEASURED_SIDE / Math.min(this.size.width, this.size.height)),
      PREVIEW_QUALITY,
    );
    const { scene } = this;
    if (!shot || !scene || this.status.contextLost) return [];
    return valuesOf(
      await this.painter.measure(shot, 'NUMBERS').catch(() => new Float32Array()),
      shot.view,
      scene,
    );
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

  private shot(scale: number, quality: Quality): Shot | undefined {
    if (!this.scene || !this.view) return undefined;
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
        if (contextOf(this.painter.renderer).isContextLost()) break;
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
    this.painter.begin(preview, width, height, this.size.pixelRatio);
    this.painter.drawRows(preview, 0, preview.height);
    this.present(preview);
    await gpuFinished(this.painter.renderer);

    const pixelsPerMillisecond =
      (preview.width * preview.height * (atOnce ? 2 : 1)) / (performance.now() - started);
    const affordable = Math.min(2 * this.previewPixels, pixelsPerMillisecond * PREVIEW_MILLISECONDS);
    this.previewPixels = Math.max(FEWEST_PREVIEW_PIXELS, Math.sqrt(this.previewPixels * affordable));
    if (atOnce) return;

    for (let waited = 0; waited < REST_MILLISECONDS && !this.stale; waited += 10) await delay(10);
    if (!this.stale) await this.refine((pixelsPerMillisecond * STRIP_MILLISECONDS) / 2 / width);
  }

  private async refine(firstRows: number): Promise<void> {
    const shot = this.shot(1, FINAL_QUALITY);
    if (!shot) return;
    this.painter.begin(shot, shot.width, shot.height, this.size.pixelRatio);
    while (this.painter.drawMoreParticles(shot.view)) {
      await gpuFinished(this.painter.renderer);
      if (this.stale || this.status.contextLost) return;
    }
    for (let row = 0, rows = firstRows; row < shot.height; ) {
      // Whole groups of four, as rasterisers shade blocks of pixels.
      const count = 4 * Math.ceil(Math.min(rows, shot.height / 8) / 4);
      const started = performance.now();
      this.painter.drawRows(shot, row, count);
      await gpuFinished(this.painter.renderer);
      if (this.stale || this.status.contextLost) return;
      rows = count * Math.min(2, STRIP_MILLISECONDS / (performance.now() - started));
      row += count;
      this.report({ refined: Math.min(0.99, row / shot.height) });
    }
    this.present(shot);
    await gpuFinished(this.painter.renderer);
  }

  private present(shot: Shot | undefined): void {
    if (!shot || !this.scene) return;
    const crowdedLevel = this.painter.present(shot, this.scene.patches, this.size.pixelRatio);
    if (crowdedLevel !== this.status.crowdedLevel) this.report({ crowdedLevel });
  }
}
