import { normalizerOf } from '../scale';
import type { View } from '../view';
import { extinctionAt } from './transfer-function';

const ENTRIES = 512;

/** Returns a function that gives the least and the greatest of `extinctionAt` for the values from `low` to `high`. */
export function extinctionBounds(view: View): (low: number, high: number) => [least: number, most: number] {
  const normalize = normalizerOf(view);
  const table = Float64Array.from({ length: ENTRIES }, (_, n) => extinctionAt(view, n / (ENTRIES - 1)));
  // On a log scale, zero and less lie below the range.
  const entryOf = (value: number): number => Math.max(0, Math.min(1, normalize(value) || 0)) * (ENTRIES - 1);
  return (low, high) => {
    let [least, most] = [Number.POSITIVE_INFINITY, 0];
    for (let n = Math.floor(entryOf(low)), last = Math.ceil(entryOf(high)); n <= last; n++) {
      if (table[n] < least) least = table[n];
      if (table[n] > most) most = table[n];
    }
    return [Math.min(least, most), most];
  };
}
