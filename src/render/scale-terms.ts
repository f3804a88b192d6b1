import type { Encoding } from '../bricks/encoding';
import { shareOf, toAxis } from '../view/scale';
import type { Range } from '../view/view';

export const SCALE_FUNCTIONS = { LINEAR: 0, LOG: 1, SYMLOG: 2 };

const withinFloat32 = (value: number): number => Math.max(-1e37, Math.min(1e37, value));

/** What the shader needs to turn a texel into its share of the range: see `shareOf` in color.glsl. */
export function scaleTerms(range: Range, { offset, scale }: Encoding): number[] {
  const low = toAxis(range, range.min);
  const span = toAxis(range, range.max) - low;
  const withinThreshold = Math.max(-range.min, range.max) < 1e-3 * range.threshold;

  // Texels have an offset only in a field so narrow that every scale is a straight line across it.
  if (range.scale === 'linear' || offset !== 0 || (range.scale === 'symlog' && withinThreshold)) {
    const slopes = { linear: 1, log: 1 / offset, symlog: 1 / (range.threshold + Math.abs(offset)) };
    const gain = (scale * slopes[range.scale]) / span;
    return [withinFloat32(gain), 1, withinFloat32(shareOf(range)(offset)), SCALE_FUNCTIONS.LINEAR];
  }
  if (range.scale === 'symlog') {
    return [withinFloat32(scale / range.threshold), Math.LN2 / span, -low / span, SCALE_FUNCTIONS.SYMLOG];
  }
  // The logarithm is most exact near 1, so that is where the middle of the range goes.
  const gain = Math.max(1e-37, withinFloat32(scale / Math.exp(low + span / 2)));
  return [gain, Math.LN2 / span, (Math.log(scale) - Math.log(gain) - low) / span, SCALE_FUNCTIONS.LOG];
}
