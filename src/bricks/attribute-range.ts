export interface AttributeRange {
  scale: 'linear' | 'log';
  min: number;
  max: number;
}

const MOST_SAMPLES = 20_000;
/** In a crowd, this share at each end is left outside the range. */
const OUTLIERS = 0.005;
const LOG_RATIO = 30;

/** Log for positive values that span decades, else linear, and about zero if both signs matter. */
export function attributeRange(values: Float64Array): AttributeRange | undefined {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return undefined;
  const stride = Math.ceil(finite.length / MOST_SAMPLES);
  // Drawn by the golden ratio, since a fixed stride would follow the rows of a lattice of particles.
  const sample = Float64Array.from(
    { length: Math.floor(finite.length / stride) },
    (_, n) => finite[n * stride + Math.floor(stride * ((n * 0.6180339887) % 1))],
  ).sort();
  const endsOf = (sorted: Float64Array): number[] => {
    const skip = Math.floor(OUTLIERS * sorted.length);
    return [sorted[skip], sorted[sorted.length - 1 - skip]];
  };
  let [min, max] = endsOf(sample);
  let [least] = endsOf(sample.filter((value) => value > 0));
  if (min === max) {
    // The few that differ are then all there is to see.
    for (const value of finite) {
      [min, max] = [Math.min(min, value), Math.max(max, value)];
      if (value > 0 && !(value >= least)) least = value;
    }
  }
  if (min >= 0 && max > LOG_RATIO * least) return { scale: 'log', min: least, max };
  const reach = Math.max(-min, max);
  return Math.min(-min, max) > 0.1 * reach
    ? { scale: 'linear', min: -reach, max: reach }
    : { scale: 'linear', min, max };
}

/** From 0 to 1. The middle for a constant attribute, and NaN for NaN. */
export function shareIn({ scale, min, max }: AttributeRange): (value: number) => number {
  const onAxis = (value: number): number => (scale === 'log' ? Math.log(value) : value);
  const [low, span] = [onAxis(min), onAxis(max) - onAxis(min)];
  return (value) => {
    const clamped = Math.max(min, Math.min(max, value));
    return span > 0 || Number.isNaN(value) ? (onAxis(clamped) - low) / span : 0.5;
  };
}
