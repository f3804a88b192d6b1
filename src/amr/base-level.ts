import { boxAt, boxCount, boxSize, cellCount, coarsen, offsetIn, packBoxes } from './box';
import type { Dataset } from './dataset';
import { readPatch } from './leaf-patches';
import { AXES, product, type Vec3, vec3 } from './vec3';

// A level below the root, made by averaging it, for a root that is too large to hold.

export type Grid = Pick<Dataset, 'dimensions' | 'origin' | 'levels' | 'domain'>;

/** Ratios that divide the domain and leave at most `mostCells`, if there are any close to the smallest. */
export function baseRatioFor({ domain, dimensions }: Grid, mostCells: number): Vec3 | undefined {
  const cells = boxSize(domain);
  const needed = Math.ceil((product(cells) / mostCells) ** (1 / dimensions) - 1e-9);
  const upTo = (most: number): Vec3 =>
    vec3((axis) => {
      let ratio = Math.min(most, cells[axis]);
      while (cells[axis] % ratio !== 0 || domain.lo[axis] % ratio !== 0) ratio--;
      return ratio;
    });
  return Array.from({ length: 3 * needed }, (_, n) => upTo(needed + n)).find(
    (ratio) => product(cells) / product(ratio) <= mostCells,
  );
}

export function gridOnBase<Whole extends Grid>(grid: Whole, ratio: Vec3 | undefined): Whole {
  if (!ratio) return grid;
  const [root, ...finer] = grid.levels;
  const domain = coarsen(grid.domain, ratio);
  const base = {
    ratio: root.ratio,
    cellSize: vec3((axis) => root.cellSize[axis] * ratio[axis]),
    boxes: packBoxes([domain]),
  };
  return { ...grid, domain, levels: [base, { ...root, ratio }, ...finer] };
}

function averageRoot(
  dataset: Dataset,
  field: string,
  ratio: Vec3,
  onShare: (share: number) => void,
): Float64Array {
  const domain = coarsen(dataset.domain, ratio);
  const sums = new Float64Array(cellCount(domain));
  const counts = new Uint32Array(sums.length);
  const { boxes } = dataset.levels[0];
  for (let patch = 0; patch < boxCount(boxes); patch++) {
    const values = readPatch(dataset, 0, patch, field) ?? [];
    const box = boxAt(boxes, patch);
    const [xs, ys, zs] = AXES.map((axis) =>
      Array.from({ length: boxSize(box)[axis] }, (_, n) => Math.floor((box.lo[axis] + n) / ratio[axis])),
    );
    let from = 0;
    for (const z of zs) {
      for (const y of ys) {
        const row = offsetIn(domain, 0, y, z);
        for (let i = 0; i < xs.length; i++, from++) {
          if (!Number.isFinite(values[from])) continue;
          sums[row + xs[i]] += values[from];
          counts[row + xs[i]]++;
        }
      }
    }
    onShare((patch + 1) / boxCount(boxes));
  }
  for (let n = 0; n < sums.length; n++) sums[n] /= counts[n];
  return sums;
}

/** Reading the base level's one patch reads the whole root. */
export function onBase(dataset: Dataset, ratio: Vec3 | undefined, onShare: (share: number) => void): Dataset {
  if (!ratio) return dataset;
  return {
    ...gridOnBase(dataset, ratio),
    leavesOnly: false,
    readPatch: (level, patch, field) =>
      level === 0 ? averageRoot(dataset, field, ratio, onShare) : dataset.readPatch(level - 1, patch, field),
  };
}
