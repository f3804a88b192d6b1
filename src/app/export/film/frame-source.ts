import { adaptationIn } from '../../../render/scene';
import { longestSide } from '../../../view/camera';
import { type FilmSettings, frameRateOf } from '../../../view/film/film-settings';
import type { FilmPath } from '../../../view/film/paths';
import { knotsFor, steadyAdaptation } from '../../../view/film/steady-adaptation';
import type { Adaptation } from '../../../view/follow-zoom';
import type { Task } from '../../../worker/dataset-worker';
import type { Shown } from '../../store';
import { drawFigure } from '../figure/draw-figure';
import { stage } from './staging';

export interface Frame {
  image: ImageData;
  shown: Shown;
}

const SECONDS_BETWEEN_KNOTS = 0.4;

/** Draws any frame of a film, to the same pixels whichever frames were drawn before. */
export class FrameSource {
  private readonly atKnots = new Map<number, Adaptation>();
  /** With the camera at one place, one adaptation serves. In a series, a change of brightness is then the data's. */
  private readonly held?: Adaptation;
  private readonly domainSize: number;
  private last?: { key: string; frame: Frame };

  constructor(
    private readonly path: FilmPath,
    private readonly settings: FilmSettings,
    { scene, view }: Shown,
  ) {
    this.domainSize = longestSide(scene.space);
    if (settings.kind === 'series' || settings.kind === 'turntable') this.held = adaptationIn(scene, view);
  }

  async draw(number: number, task: Task): Promise<Frame> {
    const { kind, width, height, colorBar, scaleBar, axes, caption = kind === 'series' } = this.settings;
    const [view, output] = [this.path.viewAt(number), this.path.outputAt?.(number)];
    const adaptation = this.held ?? (await this.adaptationAt(number, task.signal));
    const key = JSON.stringify([view, output, adaptation]);
    while (this.last?.key !== key) {
      const staged = await stage(view, task.signal, output);
      const options = { width, height, colorBar, scaleBar, axes, caption, adaptation };
      const frame = await drawFigure(options, task);
      if (frame.shown.view === staged.view) this.last = { key, frame };
    }
    return this.last.frame;
  }

  private async adaptationAt(number: number, signal: AbortSignal): Promise<Adaptation> {
    const spacing = SECONDS_BETWEEN_KNOTS * frameRateOf(this.settings);
    const knots = [];
    for (const knot of knotsFor(this.path, number, spacing, this.domainSize)) {
      let adaptation = this.atKnots.get(knot.frame);
      if (!adaptation) {
        const { scene, view } = await stage(this.path.viewAt(knot.frame), signal);
        adaptation = adaptationIn(scene, view);
        this.atKnots.set(knot.frame, adaptation);
      }
      knots.push({ ...knot, ...adaptation });
    }
    return steadyAdaptation(this.path, number, knots, this.domainSize);
  }
}
