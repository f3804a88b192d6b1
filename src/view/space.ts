import type { Summary } from '../amr/summary';
import { padded } from '../amr/vec3';
import type { Space } from './camera';

/** One-dimensional data is drawn as a strip this many times longer than high. */
const STRIP_SHAPE = 8;

export function spaceOf({
  dimensions,
  domain,
  levels,
}: Pick<Summary, 'dimensions' | 'domain' | 'levels'>): Space {
  const max = padded(domain.max, 0);
  if (dimensions === 1) max[1] = (domain.max[0] - domain.min[0]) / STRIP_SHAPE;
  return {
    min: padded(domain.min, 0),
    max,
    flat: dimensions < 3,
    finestCell: Math.min(...levels[levels.length - 1].cellSize),
  };
}
