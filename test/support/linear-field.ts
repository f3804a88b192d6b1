import { expect } from 'vitest';
import { boxAt, boxCount } from '../../src/amr/box';

export const linear = ([x, y = 0, z = 0]) => x + 10 * y + 100 * z;

/** `value(index)` for each index from `lo` up to `hi`, x fastest, in as many dimensions as they have. */
export function overBox(lo, hi, value) {
  const values = [];
  for (let k = lo[2] ?? 0; k < (hi[2] ?? 1); k++) {
    for (let j = lo[1] ?? 0; j < (hi[1] ?? 1); j++) {
      for (let i = lo[0]; i < hi[0]; i++) values.push(value([i, j, k].slice(0, lo.length)));
    }
  }
  return values;
}

/** Every cell of every patch must hold x + 10y + 100z of its centre, plus `offset`. */
export function expectLinear(dataset, field, offset = 0) {
  const { levels, origin, dimensions } = dataset;
  let worst = 0;
  for (const [level, { boxes, cellSize }] of levels.entries()) {
    for (let patch = 0; patch < boxCount(boxes); patch++) {
      const { lo, hi } = boxAt(boxes, patch);
      const wanted = overBox(lo.slice(0, dimensions), hi, (index) =>
        linear(index.map((n, axis) => origin[axis] + (n + 0.5) * cellSize[axis])),
      );
      const values = dataset.readPatch(level, patch, field);
      expect(values.length).toBe(wanted.length);
      for (const [n, value] of wanted.entries())
        worst = Math.max(worst, Math.abs(values[n] - offset - value));
    }
  }
  expect(worst, `largest error in ${field}`).toBeLessThan(1e-11);
}
