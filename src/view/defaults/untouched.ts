import { dequal } from 'dequal';
import type { FieldSummary } from '../../analysis/field-summary';
import type { Range, View } from '../view';
import { defaultLook } from './look';
import { defaultRange, defaultScale } from './range';

// A setting that equals its default counts as untouched, and is updated when the default changes. Other settings stay.

const RANGE = ['scale', 'min', 'max', 'threshold'] as const;
const OPACITY = ['opacity', 'shells', 'contrast', 'density', 'emission'] as const;

function pick<Name extends keyof View>(from: Pick<View, Name>, names: readonly Name[]): Pick<View, Name> {
  return Object.fromEntries(names.map((name) => [name, from[name]])) as Pick<View, Name>;
}

const areEqualIn = <Name extends keyof View>(
  a: Pick<View, Name>,
  b: Pick<View, Name>,
  names: readonly Name[],
): boolean => names.every((name) => dequal(a[name], b[name]));

/** The new default range, or undefined if the user has set the range. A scale that the user chose is kept. */
function rangeAfter(
  range: Range,
  before: FieldSummary,
  after: FieldSummary,
  flat: boolean,
): Range | undefined {
  if (!areEqualIn(range, defaultRange(before, range.scale, flat), RANGE)) return undefined;
  return defaultRange(after, range.scale === defaultScale(before) ? defaultScale(after) : range.scale, flat);
}

/** Sets the range, and updates the opacity and the ramp if they are untouched. */
function withRange(view: View, before: FieldSummary, after: FieldSummary, range: Range, flat: boolean): View {
  const [old, fresh] = [defaultLook(before, flat, pick(view, RANGE)), defaultLook(after, flat, range)];
  return {
    ...view,
    ...range,
    ...(areEqualIn(view, old, OPACITY) && pick(fresh, OPACITY)),
    ...(areEqualIn(view, old, ['ramp']) && !view.colorField && pick(fresh, ['ramp'])),
  };
}

/** Updates the defaults after more of a field has been read. Undefined if the user has set the range. */
export function withFieldDefaults(
  view: View,
  before: FieldSummary,
  after: FieldSummary,
  flat: boolean,
): View | undefined {
  const range = rangeAfter(view, before, after, flat);
  return range && withRange(view, before, after, range, flat);
}

/** As `withFieldDefaults`, for the colour field. */
export function withColorDefaults(view: View, before: FieldSummary, after: FieldSummary): View | undefined {
  const { colorScale: scale, colorMin: min, colorMax: max, colorThreshold: threshold } = view;
  if (scale === null || min === null || max === null || threshold === null) return undefined;
  const range = rangeAfter({ scale, min, max, threshold }, before, after, false);
  return (
    range && {
      ...view,
      colorScale: range.scale,
      colorMin: range.min,
      colorMax: range.max,
      colorThreshold: range.threshold,
    }
  );
}

/** The ends of a projection's range that were measured from the picture. */
export interface MeasuredColumns extends Partial<Pick<View, 'columnMin' | 'columnMax'>> {
  /** The picture was still waiting for finer levels. */
  isFromCoarse?: boolean;
}

/** Clears a projection's range, so that it is measured again, unless the user has set either end. */
export function withoutMeasured(view: View, measured: MeasuredColumns | undefined): View {
  const isUntouched = view.columnMin === measured?.columnMin && view.columnMax === measured?.columnMax;
  return isUntouched ? { ...view, columnMin: null, columnMax: null } : view;
}

/** Sets the scale. An untouched range is replaced by the default for that scale. */
export function withScale(view: View, scale: View['scale'], fieldSummary: FieldSummary, flat: boolean): View {
  const positive = (end: number | null): number | null =>
    scale === 'log' && end !== null && end <= 0 ? null : end;
  const columns = { columnMin: positive(view.columnMin), columnMax: positive(view.columnMax) };
  const isUntouched =
    areEqualIn(view, defaultRange(fieldSummary, view.scale, flat), RANGE) &&
    areEqualIn(view, defaultLook(fieldSummary, flat, pick(view, RANGE)), OPACITY);
  if (!isUntouched) return { ...view, ...columns, scale };
  return {
    ...withRange(view, fieldSummary, fieldSummary, defaultRange(fieldSummary, scale, flat), flat),
    ...columns,
    ramp: view.ramp,
  };
}
