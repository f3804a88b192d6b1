import type { FieldSurvey } from '../amr/field-survey';
import { isConstant } from './default-field';
import { defaultOpacity } from './default-opacity';
import { defaultRange, defaultScale, isSigned } from './default-range';
import { histogram } from './histogram';
import type { Look } from './look';
import { RAMPS, reversed } from './ramps';
import { shareOf } from './scale';
import type { Range } from './view';

const BINS = 256;

/** The bin of the values from which the interesting ones depart: zero, the lowest or, in a well, the highest. */
function backgroundBin(survey: FieldSurvey, range: Range, volume: readonly number[]): number {
  if (isSigned(survey) && range.min < 0 && range.max > 0)
    return Math.min(BINS - 2, Math.ceil(shareOf(range)(0) * BINS));
  const sum = (bins: readonly number[]): number => bins.reduce((total, share) => total + share, 0);
  const isWell = sum(volume.slice(0.8 * BINS)) > 0.6 * sum(volume);
  return isWell ? BINS - 1 : 0;
}

/** A first picture from the field's histogram alone. */
export function defaultLook(
  survey: FieldSurvey,
  flat: boolean,
  range: Range = defaultRange(survey, defaultScale(survey), flat),
): Look {
  const volume = histogram(survey.distribution, range, BINS, 'volume', true);
  const background = backgroundBin(survey, range, volume);
  let ramp = RAMPS.Nebula;
  if (background > 0 && background < BINS - 1) ramp = RAMPS['Ice and fire'];
  // In a volume, what stands out must be bright; in an image, the background must not be white.
  else if (background > 0) ramp = flat ? RAMPS.Viridis : reversed(ramp);
  const even = { opacity: [0, 1].map((at) => ({ at, opacity: at })), contrast: 0, density: 2, emission: 1 };
  const unset = { shells: [], columnMin: null, columnMax: null, surface: null, physical: false };
  return {
    ...range,
    ...unset,
    ramp,
    ...((!isConstant(survey) && defaultOpacity(volume, background, ramp)) || even),
  };
}
