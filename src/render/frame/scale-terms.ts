import { decode, type Encoding } from '../../bricks/encoding';
import { longestSide } from '../../view/camera/camera';
import { colorRangeOf, usesColorField } from '../../view/color-range';
import { normalizerOf, toAxis } from '../../view/scale';
import type { Range, View } from '../../view/view';
import type { FrameParams } from './frame-params';
import type { FieldLayer } from './scene';

export const SCALE_FUNCTIONS = { LINEAR: 0, LOG: 1, SYMLOG: 2 };

/** Scales texels down before they are summed or multiplied, since they lie near the top of float32's range. */
export const TEXEL_GAIN = 2 ** -90;

const withinFloat32 = (value: number): number => Math.max(-1e37, Math.min(1e37, value));

/** The coefficients that normalise a texel to the range: see `normalizeOn` in color.glsl. */
function scaleTerms(range: Range, { offset, scale }: Encoding): { kind: number; terms: number[] } {
  const low = toAxis(range, range.min);
  const span = toAxis(range, range.max) - low;
  const withinThreshold = Math.max(-range.min, range.max) < 1e-3 * range.threshold;

  // Texels have an offset only in a field so narrow that every scale is a straight line across it.
  if (range.scale === 'linear' || offset !== 0 || (range.scale === 'symlog' && withinThreshold)) {
    const slopes = { linear: 1, log: 1 / offset, symlog: 1 / (range.threshold + Math.abs(offset)) };
    const gain = (scale * slopes[range.scale]) / span;
    return {
      kind: SCALE_FUNCTIONS.LINEAR,
      terms: [withinFloat32(gain), 1, withinFloat32(normalizerOf(range)(offset))],
    };
  }
  if (range.scale === 'symlog') {
    return {
      kind: SCALE_FUNCTIONS.SYMLOG,
      terms: [withinFloat32(scale / range.threshold), Math.LN2 / span, -low / span],
    };
  }
  // The logarithm is most accurate near 1, so the middle of the range is mapped there.
  const gain = Math.max(1e-37, withinFloat32(scale / Math.exp(low + span / 2)));
  return {
    kind: SCALE_FUNCTIONS.LOG,
    terms: [gain, Math.LN2 / span, (Math.log(scale) - Math.log(gain) - low) / span],
  };
}

/** The physical column that corresponds to a texel sum of 1, as column.frag.glsl accumulates it. */
export function columnUnit({ width }: View, { scale }: Encoding): number {
  return (scale / TEXEL_GAIN) * width;
}

/** Converts the transfer function's extinction, or a physical texel, to extinction per view width. */
export function extinctionUnitOf({ view, space, adaptation }: FrameParams, encoding: Encoding): number {
  if (view.physical) return columnUnit(view, encoding);
  return ((adaptation?.gain ?? 1) * view.density * view.width) / longestSide(space);
}

/** The coefficients for the field, and for the quantity that the ramp shows. */
export function scalesOf(
  view: View,
  field: Encoding,
  colorField?: Encoding,
): Record<'field' | 'color', ReturnType<typeof scaleTerms>> {
  const colored = usesColorField(view) ? colorField : undefined;
  const uncolored = view.mode === 'projection' ? { offset: 0, scale: columnUnit(view, field) } : field;
  return {
    field: scaleTerms(view, field),
    color: scaleTerms(colorRangeOf(colored ? view : { ...view, colorField: null }), colored ?? uncolored),
  };
}

/** Decodes the NUMBERS output of slice.frag.glsl or column.frag.glsl into the value behind each drawn pixel's colour. */
export function valuesOf(numbers: Float32Array, view: View, { volume, color }: FieldLayer): number[] {
  const values: number[] = [];
  for (let at = 0; at < numbers.length; at += 4) {
    if (!(numbers[at + 1] > 0)) continue;
    const texel = numbers[at] / TEXEL_GAIN;
    if (color && usesColorField(view)) {
      if (texel !== 0) values.push(decode(color.encoding, numbers[at + 3] / TEXEL_GAIN));
    } else
      values.push(
        view.mode === 'projection'
          ? texel * volume.encoding.scale * view.width
          : decode(volume.encoding, texel),
      );
  }
  return values;
}
