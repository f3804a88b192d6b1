import { boxAt, boxCount, cellCount } from './box';
import { domainOnLevel, volumeFactors } from './coordinates';
import type { Dataset } from './dataset';
import type { LeafPatch } from './leaf-patches';
import { AXES } from './vec3';

/** A sample of a field's finite leaf values, in ascending order, for histograms and quantiles. */
export interface Distribution {
  values: Float64Array;
  /** How many leaf cells each value stands for. */
  cells: Float64Array;
  /** The volume that each value stands for, in any one unit. */
  volume: Float64Array;
}

const SAMPLES = 2 ** 16;

interface Stratum {
  /** The mean number of leaf cells from one sample to the next. */
  stride: number;
  cellShare: number;
  toSkip: number;
  values: number[];
  /** On a curved grid, where the cells of a level differ. */
  volumes: number[];
}

/** Samples each level on its own, so that a deep level of a few cells is not missed. */
export class DistributionSampler {
  private readonly strata: Stratum[];
  private seed = 1;

  constructor(private readonly dataset: Dataset) {
    this.strata = dataset.levels.map(({ boxes }, level) => {
      let cells = 0;
      for (let patch = 0; patch < boxCount(boxes); patch++) cells += cellCount(boxAt(boxes, patch));
      const stride = Math.max(1, Math.round((cells * dataset.levels.length) / SAMPLES));
      return {
        stride,
        cellShare: 1 / cellCount(domainOnLevel(dataset, level)),
        toSkip: 0,
        values: [],
        volumes: [],
      };
    });
  }

  add({ level, box, values, mask }: LeafPatch): void {
    if (!values) return;
    const stratum = this.strata[level];
    const [xs, ys, zs] = this.dataset.curvilinear
      ? AXES.map((axis) => volumeFactors(this.dataset, level, box, axis))
      : [];
    let n = stratum.toSkip;
    for (; n < values.length; n += this.randomStep(stratum.stride)) {
      if (mask[n] === 0 || !Number.isFinite(values[n])) continue;
      stratum.values.push(values[n]);
      if (!xs) continue;
      const row = Math.floor(n / xs.length);
      stratum.volumes.push(
        Math.abs(xs[n % xs.length] * ys[row % ys.length] * zs[Math.floor(row / ys.length)]),
      );
    }
    stratum.toSkip = n - values.length;
  }

  finish(): Distribution {
    const samples = this.strata
      .flatMap((stratum) =>
        stratum.values.map((value, n) => ({
          value,
          stratum,
          volume: stratum.volumes[n] ?? stratum.cellShare,
        })),
      )
      .sort((a, b) => a.value - b.value);
    const column = (pick: (sample: (typeof samples)[number]) => number): Float64Array =>
      new Float64Array(samples.map(pick));
    return {
      values: column(({ value }) => value),
      cells: column(({ stratum }) => stratum.stride),
      volume: column(({ stratum, volume }) => stratum.stride * volume),
    };
  }

  /** A fixed step would fall in time with the rows of a patch. Seeded, so a file always gets the same view. */
  private randomStep(mean: number): number {
    this.seed = (this.seed * 48271) % 2147483647;
    return 1 + (this.seed % (2 * mean - 1));
  }
}
