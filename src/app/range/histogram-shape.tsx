import { type ReactNode, useMemo } from 'react';
import type { Distribution } from '../../amr/distribution';
import { histogram } from '../../view/histogram';
import type { Range } from '../../view/view';
import { useShown } from '../store';

const BINS = 90;

/** Leaf cells by value, on a log axis of counts, filling a unit square of an SVG. */
export function HistogramShape({
  scale,
  min,
  max,
  threshold,
  ...given
}: Range & { distribution?: Distribution }): ReactNode {
  const distribution = useShown(({ survey }) => given.distribution ?? survey.distribution);
  const outline = useMemo(() => {
    const counts = histogram(distribution, { scale, min, max, threshold }, BINS, 'cells');
    const tallest = Math.log1p(Math.max(1, ...counts));
    const bars = counts.map(
      (count, bin) => `V${1 - (0.94 * Math.log1p(count)) / tallest}H${(bin + 1) / BINS}`,
    );
    return `M0 1${bars.join('')}V1Z`;
  }, [distribution, scale, min, max, threshold]);
  return <path className="histogram" d={outline} />;
}
