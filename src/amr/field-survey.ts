import { boxSize } from './box';
import { wallAt } from './coordinates';
import type { Dataset } from './dataset';
import { type Distribution, DistributionSampler } from './distribution';
import type { LeafPatch } from './leaf-patches';
import { addToStatistics, emptyStatistics, type FieldStatistics } from './statistics';
import { type Vec3, vec3 } from './vec3';

/** What one reading of a field tells about its values. */
export interface FieldSurvey extends FieldStatistics {
  field: string;
  distribution: Distribution;
  /** The leaf cell that holds the maximum. */
  peak?: { level: number; centre: Vec3 };
}

function centreOfValue(dataset: Dataset, { level, box, values, mask }: LeafPatch, value: number): Vec3 {
  const offset = values?.findIndex((each, n) => each === value && mask[n] !== 0) ?? 0;
  const [nx, ny] = boxSize(box);
  const cell = [offset % nx, Math.floor(offset / nx) % ny, Math.floor(offset / (nx * ny))];
  return vec3((axis) => wallAt(dataset, level, axis, box.lo[axis] + cell[axis] + 0.5));
}

export class FieldSurveyor {
  private readonly statistics = emptyStatistics();
  private readonly sampler: DistributionSampler;
  private peak: FieldSurvey['peak'];

  constructor(
    private readonly dataset: Dataset,
    private readonly field: string,
  ) {
    this.sampler = new DistributionSampler(dataset);
  }

  add(patch: LeafPatch): void {
    const highest = this.statistics.max;
    addToStatistics(this.statistics, this.dataset, patch);
    this.sampler.add(patch);
    if (this.statistics.max > highest) {
      this.peak = { level: patch.level, centre: centreOfValue(this.dataset, patch, this.statistics.max) };
    }
  }

  finish(): FieldSurvey {
    return { ...this.statistics, field: this.field, distribution: this.sampler.finish(), peak: this.peak };
  }
}
