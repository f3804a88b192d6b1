import { LEAF } from '../../bricks/brick';
import { DRAW, STEP_SHIFT } from '../../bricks/cache/select-bricks';
import type { Volume } from '../../bricks/volume';
import { usesColorField } from '../../view/color-range';
import type { FrameParams } from '../frame/frame-params';
import { extinctionUnitOf } from '../frame/scale-terms';
import { TRANSFER_SIZE, type TransferTable } from './transfer-table';

/** The e-folds over the whole range by which a usual transfer function changes at its steepest. */
export const STEEPNESS = 32;
/** Extinction dims what lies behind, and sRGB's steps are this much finer in the dark than near white. */
const DIMMING = 0.05;
/** The most light, in linear units, by which two cells of a brick may differ for steps of one cell, and of one and a half. */
const MAX_CONTRASTS = [0.01, 0.003];
/** Watching the bends slows every ray a little, so it needs this fraction of the picture to gain from it. */
const WORTHWHILE_FRACTION = 0.25;

/** Only a transfer function of one smoothly interpolated field tells what a longer step can miss. */
export function allowsLongSteps({ view, ordinarySteps }: FrameParams, { mapping }: Volume): boolean {
  const isPlainVolume = view.mode === 'volume' && !view.physical && !usesColorField(view);
  return isPlainVolume && view.interpolation !== 'nearest' && !mapping && !ordinarySteps;
}

/** What long-steps.glsl needs to know of a frame's transfer function. */
export class LongSteps {
  readonly uniforms: Record<string, unknown>;
  /** The sum of all changes in the effect on the pixel, up to each entry of the transfer function. */
  private readonly variation = new Float64Array(TRANSFER_SIZE);
  /** For each level, in view widths. */
  private readonly cellSides: number[];
  private readonly extinctionUnit: number;

  constructor(
    frame: FrameParams,
    private readonly volume: Volume,
    { entries }: TransferTable,
  ) {
    const { view, adaptation } = frame;
    const glow = (view.emission * (adaptation?.glow ?? 1) + view.light) * 2 ** view.exposure;
    // On white, the gas shows by what it covers, whatever its colour.
    const covering = view.background === 'white' ? Math.max(glow, view.absorption) : 0;
    const weights = [glow / 3, glow / 3, glow / 3, DIMMING * view.absorption + covering];
    let floor = 0;
    for (let n = 0; n < TRANSFER_SIZE - 1; n++) {
      let [effect, change] = [0, 0];
      for (let channel = 0, at = 4 * n; channel < 4; channel++, at++) {
        effect += weights[channel] * entries[at];
        change += weights[channel] * Math.abs(entries[at + 4] - entries[at]);
      }
      floor = Math.max(floor, (change * (TRANSFER_SIZE - 1)) / STEEPNESS - effect);
      this.variation[n + 1] = this.variation[n] + change;
    }
    this.uniforms = { uEffectWeights: weights, uEffectFloor: floor };
    this.cellSides = volume.levels.map(({ cellSize }) => Math.max(...cellSize) / view.width);
    this.extinctionUnit = extinctionUnitOf(frame, volume.encoding);
  }

  /** The longest step, in half cells, in a brick whose values lie between two fractions of the range. */
  longestStep(low: number, high: number, level: number): number {
    const last = TRANSFER_SIZE - 1;
    const change =
      this.variation[Math.max(0, Math.min(last, Math.ceil(high * last)))] -
      this.variation[Math.max(0, Math.min(last, Math.floor(low * last)))];
    const contrast = change * this.extinctionUnit * this.cellSides[level];
    return 1 + Number(contrast < MAX_CONTRASTS[0]) + Number(contrast < MAX_CONTRASTS[1]);
  }

  /** Weighs each drawn brick by about the area that it takes of the picture. */
  areWorthwhile(flags: Uint8Array): boolean {
    const { tree, shape } = this.volume;
    const areas = this.cellSides.map((side) => Math.min(1, side * shape.cells[0]) ** 2);
    let [all, long] = [0, 0];
    for (let node = 0; node < flags.length; node++) {
      if (!(flags[node] & DRAW && tree.states[node] & (1 << LEAF))) continue;
      all += areas[tree.level[node]];
      if (flags[node] >> STEP_SHIFT > 1) long += areas[tree.level[node]];
    }
    return long > WORTHWHILE_FRACTION * all;
  }
}
