import type { Box } from '../../src/amr/box';
import { vec3 } from '../../src/amr/vec3';

/** The first `count` boxes, x fastest, of a cube that starts at `start` and has `across` boxes along a side. */
export function boxesInCube(start: number, across: number, side: number, count = across ** 3): Box[] {
  return Array.from({ length: count }, (_, n) => {
    const lo = vec3((axis) => start + side * (Math.floor(n / across ** axis) % across));
    return { lo, hi: vec3((axis) => lo[axis] + side) };
  });
}
