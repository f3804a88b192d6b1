import type { Distribution } from '../amr/distribution';
import { shareOf } from './scale';
import type { Range } from './view';

/** With `keepOutliers`, values outside the range count in the bin at that end. */
export function histogram(
  distribution: Distribution,
  range: Range,
  bins: number,
  weight: 'cells' | 'volume',
  keepOutliers = false,
): number[] {
  const counts = new Array<number>(bins).fill(0);
  const share = shareOf(range);
  const weights = distribution[weight];
  for (let n = 0; n < weights.length; n++) {
    const bin = Math.floor(share(distribution.values[n]) * bins);
    if (keepOutliers || (bin >= -1 && bin <= bins))
      counts[Math.max(0, Math.min(bins - 1, bin))] += weights[n];
  }
  return counts;
}
