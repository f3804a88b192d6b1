import { type Box, boxSize } from '../amr/box';
import type { Dataset } from '../amr/dataset';
import { cellLengths, facesOf } from '../amr/geometry/cell-geometry';
import { mappingOf, toSpace } from '../amr/geometry/coordinate-mapping';
import type { LeafPatch } from '../amr/sampling/leaf-patches';
import { product, type Vec3, vec3 } from '../amr/vec3';
import { type Distribution, DistributionSampler, joinDistributions } from './distribution';
import { addToStatistics, emptyStatistics, type FieldStatistics } from './statistics';

/** A leaf cell, in the picture's space. */
export interface Extreme {
  level: number;
  center: Vec3;
  size: number;
}

/** The statistics, distribution and extremes that one pass over a field collects. */
export interface FieldSummary extends FieldStatistics {
  field: string;
  distribution: Distribution;
  /** It comes from a sample of the cells. */
  provisional?: boolean;
  /** The cells that hold the maximum and the minimum. */
  argmax?: Extreme;
  argmin?: Extreme;
}

export interface Totals {
  min: number;
  max: number;
  sum: number;
}

interface Cell {
  level: number;
  box: Box;
}

function cellOfValue({ level, box, values, mask }: LeafPatch, value: number): Cell {
  let offset = values?.indexOf(value) ?? 0;
  while (values && mask[offset] === 0) offset = values.indexOf(value, offset + 1);
  const [nx, ny] = boxSize(box);
  const cell = [offset % nx, Math.floor(offset / nx) % ny, Math.floor(offset / (nx * ny))];
  const lo = vec3((axis) => box.lo[axis] + cell[axis]);
  return { level, box: { lo, hi: vec3((axis) => lo[axis] + 1) } };
}

export function extremeAt(dataset: Dataset, { level, box }: Cell): Extreme {
  const mapping = mappingOf(dataset);
  const middle = vec3((axis) => {
    const [low, high] = facesOf(dataset, level, box, axis);
    return axis < dataset.dimensions ? (low + high) / 2 : 0;
  });
  // Without its missing axes, a slice is measured as the picture shows it.
  const lengths = cellLengths({ ...dataset, missingAxes: undefined }, level, box, mapping).slice(
    0,
    dataset.dimensions,
  );
  // The longest side of a curved cell may be a whole ring, and the shortest a sliver.
  const sides = lengths.map(([side]) => side).sort((a, b) => a - b);
  return { level, center: mapping ? toSpace(mapping, middle) : middle, size: sides[sides.length >> 1] };
}

export class FieldSummarizer {
  private readonly statistics = emptyStatistics();
  private readonly sampler: DistributionSampler;
  private argmax?: Cell;
  private argmin?: Cell;

  constructor(
    private readonly dataset: Dataset,
    private readonly field: string,
    cellsRead?: readonly number[],
  ) {
    this.sampler = new DistributionSampler(dataset, cellsRead);
  }

  /** `totals` saves a loop, if all the patch's cells are finite leaves and the caller has them already. */
  add(patch: LeafPatch, totals?: Totals): void {
    this.sampler.add(patch);
    this.addToStatistics(patch, totals);
  }

  /** Leaves the distribution alone, for cells that were sought out and so are not typical. */
  addToStatistics(patch: LeafPatch, totals?: Totals): void {
    const { statistics, dataset } = this;
    const { min, max } = statistics;
    if (totals && !dataset.curvilinear) {
      [statistics.min, statistics.max] = [Math.min(min, totals.min), Math.max(max, totals.max)];
      statistics.integral += totals.sum * product(dataset.levels[patch.level].cellSize);
    } else addToStatistics(statistics, dataset, patch);
    if (this.statistics.max > max) this.argmax = cellOfValue(patch, this.statistics.max);
    if (this.statistics.min < min) this.argmin = cellOfValue(patch, this.statistics.min);
  }

  finish(): FieldSummary {
    const [argmax, argmin] = [this.argmax, this.argmin].map((cell) => cell && extremeAt(this.dataset, cell));
    return { ...this.statistics, field: this.field, distribution: this.sampler.finish(), argmax, argmin };
  }
}

/** Merges the summaries of disjoint sets of patches of one field. */
export function joinSummaries(parts: readonly FieldSummary[]): FieldSummary {
  if (parts.length === 1) return parts[0];
  const sum = (name: keyof FieldStatistics): number => parts.reduce((total, part) => total + part[name], 0);
  const { max, argmax } = parts.reduce((best, part) => (part.max > best.max ? part : best));
  const { min, argmin } = parts.reduce((best, part) => (part.min < best.min ? part : best));
  return {
    field: parts[0].field,
    min,
    max,
    argmax,
    argmin,
    integral: sum('integral'),
    nonFiniteCells: sum('nonFiniteCells'),
    missingPatches: sum('missingPatches'),
    distribution: joinDistributions(parts.map(({ distribution }) => distribution)),
  };
}

export type Extremes = Pick<FieldSummary, 'min' | 'max' | 'argmin' | 'argmax'>;

/** The summary itself, unless `found` lies beyond it. */
export function withExtremes<Summary extends Extremes>(summary: Summary, found: Extremes): Summary {
  if (found.min >= summary.min && found.max <= summary.max) return summary;
  return {
    ...summary,
    ...(found.min < summary.min && { min: found.min, argmin: found.argmin }),
    ...(found.max > summary.max && { max: found.max, argmax: found.argmax }),
  };
}
