import type { FieldSurvey } from '../amr/field-survey';
import { framed, type Space, widthLimits, withinReach } from './camera';
import { defaultLook } from './default-look';
import { defaultRange, defaultScale } from './default-range';
import { isValidRange } from './scale';
import { FIXED_DEFAULTS, type Range, type View } from './view';

/** What a view must fit. */
export interface Subject {
  space: Space;
  levels: number;
  survey: FieldSurvey;
  /** The picture's width over its height. */
  aspect: number;
}

export interface Completed {
  view: View;
  /** The settings that contradict each other or the data, and were replaced. */
  dropped: (keyof View)[];
}

const FIRST_DIRECTION = { azimuth: -60, elevation: 22 };

/** The first of these that makes a range: both ends as wanted, one of them, or neither. */
function completeRange(wanted: Partial<View>, survey: FieldSurvey): Range {
  const fallback = defaultRange(survey, wanted.scale ?? defaultScale(survey));
  const { min = fallback.min, max = fallback.max, threshold = fallback.threshold } = wanted;
  const ends = [{ min, max }, { max }, { min }].map((each) => ({ ...fallback, threshold, ...each }));
  return ends.find(isValidRange) ?? fallback;
}

/** Fills in what a part of a view leaves open, with defaults from the data. */
export function completeView(wanted: Partial<View>, { space, levels, survey, aspect }: Subject): Completed {
  const range = completeRange(wanted, survey);
  const whole =
    wanted.ramp && wanted.opacity && wanted.contrast !== undefined && wanted.density !== undefined;
  const look = whole ? undefined : defaultLook(survey, space.flat, range);
  const camera = framed({ center: [0, 0, 0], width: 1, ...FIRST_DIRECTION, ...wanted }, space, aspect);
  const [narrowest, widest] = widthLimits(space);
  const maxLevel = Math.min(wanted.maxLevel ?? levels - 1, levels - 1);
  const view = {
    ...FIXED_DEFAULTS,
    emission: 1,
    ...look,
    ...camera,
    ...wanted,
    ...range,
    field: survey.field,
    minLevel: Math.min(wanted.minLevel ?? 0, maxLevel),
    maxLevel,
    center: withinReach(wanted.center ?? camera.center, space),
    width: Math.max(narrowest, Math.min(widest, wanted.width ?? camera.width)),
  } as View;
  const names = Object.keys(wanted) as (keyof View)[];
  return {
    view,
    dropped: names.filter(
      (name) => view[name] !== wanted[name] && String(view[name]) !== String(wanted[name]),
    ),
  };
}
