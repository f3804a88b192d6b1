import { cellCount, cellsIn } from '../amr/box';
import type { Dataset, Level } from '../amr/dataset';
import { domainOnLevel, volumeFactors } from '../amr/geometry/coordinates';
import type { LeafPatch } from '../amr/sampling/leaf-patches';
import { AXES } from '../amr/vec3';
import { oncePer } from '../io/memoize';

/** A sample of a field's finite leaf values, in ascending order, for histograms and quantiles. */
export interface Distribution {
  values: Float64Array;
  /** How many leaf cells each value stands for. */
  cells: Float64Array;
  /** The volume that each value stands for, in any one unit. */
  volume: Float64Array;
}

const SAMPLES = 2 ** 16;

const cellsOfLevel = oncePer((level: Level) => cellsIn([level]));

interface Stratum {
  /** One cell is sampled in each run of this many. */
  stride: number;
  /** How many cells a sample stands for. */
  weight: number;
  cellFraction: number;
  values: number[];
  /** On a curved grid, where the cells of a level differ. */
  volumes: number[];
}

/** An integer hash, with the multipliers of Chris Wellons' lowbias32. */
export function hashInteger(number: number): number {
  const once = Math.imul((number + 1) ^ ((number + 1) >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return (twice ^ (twice >>> 16)) >>> 0;
}

function concatenated(parts: readonly ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The parts need not be sorted. */
export function joinDistributions(
  parts: readonly Record<keyof Distribution, ArrayLike<number>>[],
): Distribution {
  const [values, cells, volume] = (['values', 'cells', 'volume'] as const).map((name) =>
    concatenated(parts.map((part) => part[name])),
  );
  const order = Array.from(values.keys()).sort((a, b) => values[a] - values[b] || volume[a] - volume[b]);
  const sorted = (column: Float64Array): Float64Array => column.map((_, n) => column[order[n]]);
  return { values: sorted(values), cells: sorted(cells), volume: sorted(volume) };
}

/** Samples each level on its own, so that a deep level of a few cells is not missed. */
export class DistributionSampler {
  private readonly strata: Stratum[];

  /** If only some cells of each level will be added, `cellsRead` says how many. */
  constructor(
    private readonly dataset: Dataset,
    cellsRead?: readonly number[],
  ) {
    this.strata = dataset.levels.map((each, level) => {
      const cells = cellsOfLevel(each);
      const read = cellsRead?.[level] || cells;
      const stride = Math.max(1, Math.round((read * dataset.levels.length) / SAMPLES));
      return {
        stride,
        weight: read === cells ? stride : (stride * cells) / read,
        cellFraction: 1 / cellCount(domainOnLevel(dataset, level)),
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
    // A fixed step would alias with the rows. The seed is the position, so the sample does not depend on the partition.
    const seed = hashInteger(hashInteger(hashInteger(box.lo[0]) ^ box.lo[1]) ^ box.lo[2]);
    for (let start = 0; start < values.length; start += stratum.stride) {
      const n = start + (hashInteger(seed + start) % stratum.stride);
      if (n >= values.length || mask[n] === 0 || !Number.isFinite(values[n])) continue;
      stratum.values.push(values[n]);
      if (!xs) continue;
      const row = Math.floor(n / xs.length);
      stratum.volumes.push(
        Math.abs(xs[n % xs.length] * ys[row % ys.length] * zs[Math.floor(row / ys.length)]),
      );
    }
  }

  finish(): Distribution {
    return joinDistributions(
      this.strata.map(({ values, volumes, weight, cellFraction }) => ({
        values,
        cells: values.map(() => weight),
        volume: values.map((_, n) => weight * (volumes[n] ?? cellFraction)),
      })),
    );
  }
}
