import type { ValueMap } from '../amr/value-map';
import { basisOf, clipBounds, EYE_DISTANCE, hasPerspective, type Space } from './camera';
import { usesColorField } from './color-range';
import type { FigureSize } from './figure-size';
import { sliceNormalOf } from './slice';
import type { Camera, FIXED_DEFAULTS, View } from './view';

type Needed = Camera & Pick<View, keyof typeof FIXED_DEFAULTS | 'field' | 'maxLevel'>;

/** The pixels of a figure of that size. Undefined for a volume or a surface, which have only colours. */
export function valueMapOf(view: Needed, space: Space, { width, height }: FigureSize): ValueMap | undefined {
  const { mode, field, colorField, center, interpolation, minLevel, maxLevel } = view;
  if (mode === 'volume' || mode === 'surface') return undefined;
  return {
    mode,
    field,
    secondField: (usesColorField(view) && colorField) || undefined,
    interpolation,
    minLevel: Math.min(minLevel, maxLevel),
    maxLevel,
    columns: width,
    rows: height,
    center,
    ...basisOf(view, space.flat),
    pixel: view.width / Math.min(width, height),
    eyeDistance: hasPerspective(view, space) ? EYE_DISTANCE * view.width : Number.POSITIVE_INFINITY,
    clip: view.clipMin || view.clipMax ? clipBounds(view, space) : undefined,
    plane: { point: (!space.flat && view.slicePoint) || center, normal: sliceNormalOf(view, space) },
  };
}
