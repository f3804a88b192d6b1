import { type Box, boxAt, packBoxes } from '../../amr/box';
import type { Dataset } from '../../amr/dataset';
import { levelsFromRatios } from '../../amr/hierarchy/lattice';
import { vec3 } from '../../amr/vec3';

/** A field's value at a cell's centre. */
export type Formula = (x: number, y: number, z: number, level: number) => number;

const CLOUD_LEVELS = 13;
const CORE_RADIUS = 2 ** -17;

/** Off the middle by a few cells, so that patches do not line up with bricks. */
function boxOn(level: number, side: number): Box {
  const lo = vec3((axis) => -side / 2 + (level === 0 ? 0 : 2 * (((level + axis) % 3) - 1)));
  return { lo, hi: vec3((axis) => lo[axis] + side) };
}

/** `side`³ cells on each level, nested about the origin in the middle of a unit cube. `side` is a multiple of 4. */
export function nestedCubes(side: number, levelCount: number, fields: Record<string, Formula>): Dataset {
  const levels = levelsFromRatios(
    vec3(() => 1 / side),
    Array.from({ length: levelCount }, (_, level) => ({
      ratio: vec3(() => (level === 0 ? 1 : 2)),
      boxes: packBoxes([boxOn(level, side)]),
    })),
  );
  return {
    name: 'deep',
    format: 'Synthetic',
    dimensions: 3,
    origin: [0, 0, 0],
    domain: boxOn(0, side),
    levels,
    periodic: [false, false, false],
    fields: Object.keys(fields).map((name) => ({ name })),
    particles: [],
    attributes: {},
    notes: [],
    readPatch(level, patch, field) {
      const { boxes, cellSize } = levels[level];
      const { lo, hi } = boxAt(boxes, patch);
      const formula = fields[field];
      const center = (index: number): number => (index + 0.5) * cellSize[0];
      const values = new Float32Array(side ** 3);
      for (let k = lo[2], n = 0; k < hi[2]; k++) {
        for (let j = lo[1]; j < hi[1]; j++) {
          for (let i = lo[0]; i < hi[0]; i++) values[n++] = formula(center(i), center(j), center(k), level);
        }
      }
      return values;
    },
  };
}

/** Spiral arms and ripples repeat with the logarithm of the radius, so every level has some. */
function density(x: number, y: number, z: number): number {
  const radius = Math.sqrt(x * x + y * y + z * z + CORE_RADIUS ** 2);
  const phase = Math.log(radius);
  const [u, v, w] = [x / radius, y / radius, z / radius];
  const arms = (u * u - v * v) * Math.cos(5 * phase) + 2 * u * v * Math.sin(5 * phase);
  const ripples = Math.sin(7 * u + 3 * phase) * Math.sin(6 * v - 2 * phase) * Math.sin(8 * w + phase);
  return Math.exp(1.5 * arms + ripples - 2 * w * w) / radius ** 2;
}

/** A cloud whose density falls as 1/r², on 13 levels. */
export function collapsingCloud(side: number): Dataset {
  return nestedCubes(side, CLOUD_LEVELS, { density });
}
