import type { FieldSurvey } from '../amr/field-survey';
import { isConstant } from './default-field';
import { defaultRange, defaultScale, isSigned } from './default-range';
import { histogram } from './histogram';
import { RAMPS, reversed } from './ramps';
import { extinctionShare, opacityAt } from './transfer-function';
import { type Look, MAX_CONTRAST, type OpacityKey, type Range } from './view';

const BINS = 256;
/** The optical depth of an average ray through the whole domain. */
const MEAN_DEPTH = 1.1;
/** A ball that holds a share of the volume is that share to the power 1/3 across. Sheets and filaments are thinner. */
const THINNESS = 0.42;

const round = (value: number, digits: number): number => Number(value.toFixed(digits));
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The bin that holds the background, from which the interesting values depart. */
function backgroundBin(volume: readonly number[], signed: boolean, scale: Range['scale']): number {
  if (signed) return BINS / 2;
  let below = 0;
  const half = sum(volume) / 2;
  const median = volume.findIndex((share) => {
    below += share;
    return below >= half;
  });
  return scale !== 'log' && median > 0.75 * BINS ? BINS - 1 : 0;
}

/**
 * Makes each structure about equally opaque, whatever its size: the less volume lies beyond a value,
 * the higher that value's extinction. The background, with all the volume beyond it, is clear.
 */
function extinctionByBin(volume: readonly number[], background: number): number[] {
  const total = sum(volume);
  const distance = (bin: number): number => Math.abs(bin - background);
  const rarest = Math.min(...volume.filter((share) => share > 0));
  return volume.map((_, bin) => {
    const beyond = sum(volume.filter((_, other) => distance(other) >= distance(bin) - 1));
    return (Math.max(beyond, rarest) / total) ** -THINNESS - 1;
  });
}

/** The few keys that follow a sampled curve best. */
function fitKeys(heights: readonly number[]): OpacityKey[] {
  const keyAt = (bin: number): OpacityKey => ({
    at: round(bin / (BINS - 1), 3),
    opacity: round(heights[bin], 3),
  });
  const keys = [keyAt(0), keyAt(BINS - 1)];
  while (keys.length < 9) {
    // A haze where the curve should be clear hides more than any other error.
    const errors = heights.map(
      (height, bin) => Math.abs(opacityAt(keys, bin / (BINS - 1)) - height) * (height < 0.01 ? 4 : 1),
    );
    const worst = Math.max(...errors);
    if (worst < 0.04) break;
    keys.push(keyAt(errors.indexOf(worst)));
    keys.sort((a, b) => a.at - b.at);
  }
  return keys;
}

/** A first picture from the field's histogram alone. */
export function defaultLook(
  survey: FieldSurvey,
  range: Range = defaultRange(survey, defaultScale(survey)),
): Look {
  const signed = isSigned(survey) && range.min < 0 && range.max > 0;
  const volume = histogram(survey.distribution, range, BINS, 'volume', true);
  const background = backgroundBin(volume, signed, range.scale);
  const extinction = extinctionByBin(volume, background);
  const highest = Math.max(...extinction);
  const plain = background === 0 ? RAMPS.Nebula : reversed(RAMPS.Nebula);
  const look = { ...range, ramp: signed ? RAMPS['Ice and fire'] : plain, emission: 1 };
  if (isConstant(survey) || !(highest > 0 && Number.isFinite(highest))) {
    return { ...look, opacity: [0, 1].map((at) => ({ at, opacity: at })), contrast: 0, density: 3 };
  }

  const contrast = Math.min(MAX_CONTRAST, round(Math.log10(1 + highest), 1));
  const opacity = fitKeys(extinction.map((each) => Math.log1p(each) / Math.log1p(highest)));
  const shares = volume.map(
    (share, bin) => share * extinctionShare(opacityAt(opacity, bin / (BINS - 1)), contrast),
  );
  const density = Math.min((MEAN_DEPTH * sum(volume)) / sum(shares), 3 * highest + 3);
  return { ...look, opacity, contrast, density: Number(density.toPrecision(2)) };
}
