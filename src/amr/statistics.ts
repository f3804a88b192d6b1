import { volumeFactors } from './coordinates';
import type { Dataset } from './dataset';
import { type LeafPatch, leafPatches } from './leaf-patches';
import { AXES } from './vec3';

/** Over the finite values of leaf cells. With none, `min` is above `max`. */
export interface FieldStatistics {
  min: number;
  max: number;
  /** The sum of value x cell volume. */
  integral: number;
  /** Leaf cells that hold NaN or an infinity. */
  nonFiniteCells: number;
  /** Patches that lack the field; the coarser level counts there. */
  missingPatches: number;
}

export function emptyStatistics(): FieldStatistics {
  return {
    min: Number.POSITIVE_INFINITY,
    max: Number.NEGATIVE_INFINITY,
    integral: 0,
    nonFiniteCells: 0,
    missingPatches: 0,
  };
}

export function addToStatistics(total: FieldStatistics, dataset: Dataset, patch: LeafPatch): void {
  const { level, box, values, mask } = patch;
  if (!values) {
    total.missingPatches++;
    return;
  }
  const [xs, ys, zs] = AXES.map((axis) => volumeFactors(dataset, level, box, axis));
  let { min, max } = total;
  let integral = 0;
  for (let k = 0, n = 0; k < zs.length; k++) {
    for (let j = 0; j < ys.length; j++) {
      let row = 0;
      for (let i = 0; i < xs.length; i++, n++) {
        if (mask[n] === 0) continue;
        const value = values[n];
        if (!Number.isFinite(value)) {
          total.nonFiniteCells++;
          continue;
        }
        if (value < min) min = value;
        if (value > max) max = value;
        row += value * xs[i];
      }
      integral += row * ys[j] * zs[k];
    }
  }
  total.min = min;
  total.max = max;
  total.integral += integral;
}

export function fieldStatistics(dataset: Dataset, field: string): FieldStatistics {
  const total = emptyStatistics();
  for (const patch of leafPatches(dataset, field)) addToStatistics(total, dataset, patch);
  return total;
}

/** What the user should know about gaps in a field, a sentence each. */
export function describeGaps(field: string, { missingPatches, nonFiniteCells }: FieldStatistics): string[] {
  const count = (n: number, one: string, many: string): string =>
    `${n.toLocaleString('en')} ${n === 1 ? one : many}`;
  const notes: string[] = [];
  if (missingPatches > 0) {
    notes.push(
      `${field} is missing from ${count(missingPatches, 'patch', 'patches')}; the coarser level stands in there.`,
    );
  }
  if (nonFiniteCells > 0) {
    notes.push(
      `${field} is NaN or infinite in ${count(nonFiniteCells, 'cell', 'cells')}, left out of pictures and sums.`,
    );
  }
  return notes;
}
