import type { FieldSummary } from '../analysis/field-summary';

/** A field's value is `offset + scale x texel`. Values in cgs units can lie far outside float32's range. */
export interface Encoding {
  offset: number;
  scale: number;
}

export const IDENTITY_ENCODING: Encoding = { offset: 0, scale: 1 };

/** The largest texel, high in float32's range, so that 68 decades fit below it. */
const TOP_EXPONENT = 100;
/** A range narrower than this fraction of its values needs an offset to keep its precision. */
const NARROW = 1e-3;

export function encodingFor({ min, max }: Pick<FieldSummary, 'min' | 'max'>): Encoding {
  if (!(min <= max)) return IDENTITY_ENCODING;
  const offset = min < max && max - min < NARROW * Math.abs(min) ? min : 0;
  const largest = Math.max(Math.abs(min - offset), Math.abs(max - offset)) || 1;
  // Scaling by a power of two is exact.
  return { offset, scale: 2 ** Math.max(-1000, Math.ceil(Math.log2(largest)) - TOP_EXPONENT) };
}

/** The shader sums texels, so they must stay well below float32's limit. */
const HEADROOM = 2 ** 20;
export const MAX_TEXEL = 2 ** TOP_EXPONENT * HEADROOM;

/** Whether an encoding, chosen from a sample of a field, still suits the field's known extremes. */
export function suits(encoding: Encoding, { min, max }: Pick<FieldSummary, 'min' | 'max'>): boolean {
  if (!(min <= max)) return true;
  const { offset } = encoding;
  const reach = Math.max(Math.abs(min - offset), Math.abs(max - offset));
  const largest = reach / encoding.scale;
  // An offset takes every scale for a straight line, and a sample of zeros says nothing of the field's size.
  if (offset !== 0 && reach > 4 * NARROW * Math.abs(offset)) return false;
  if (offset === 0 && encodingFor({ min, max }).offset !== 0) return false;
  return largest <= MAX_TEXEL && (reach === 0 || largest > 2 ** TOP_EXPONENT / HEADROOM ** 2);
}

export function encode({ offset, scale }: Encoding, value: number): number {
  return (value - offset) / scale;
}

export function decode({ offset, scale }: Encoding, texel: number): number {
  return offset + scale * texel;
}
