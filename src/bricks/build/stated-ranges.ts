import { type Box, boxAt, boxCount, shifted } from '../../amr/box';
import { indexOf } from '../../amr/box-index';
import type { Dataset } from '../../amr/dataset';
import { readPatch } from '../../amr/sampling/leaf-patches';
import { slabsOf } from '../../amr/tiling';
import type { ValueRange } from '../brick';
import type { Pyramid } from './pyramid';

// Some formats state each patch's extremes in their headers, which tell what lies beneath a brick without reading it.

const CHECKED_CELLS = 4096;

/** Whether the stated extremes hold for a part of the first and the last patch of each level. Converters write dummies. */
export function holdsStatedRanges(dataset: Dataset, field: string): boolean {
  return dataset.levels.every(({ boxes }, level) =>
    (boxCount(boxes) > 0 ? [0, boxCount(boxes) - 1] : []).every((patch) => {
      const range = dataset.statedRange?.(level, patch, field);
      const values =
        range && readPatch(dataset, level, patch, field, slabsOf(boxAt(boxes, patch), CHECKED_CELLS)[0]);
      return range && values?.every((value) => !(value < range[0] || value > range[1]));
    }),
  );
}

/** The range of all finer patches that touch a box of a level, unless one of them states none. */
export function statedRangeBeneath(
  pyramid: Pyramid,
  field: string,
  level: number,
  box: Box,
): ValueRange | undefined {
  const { dataset } = pyramid;
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let [finer, cells] = [level + 1, box]; finer <= pyramid.last; finer++) {
    cells = pyramid.below(finer - 1, cells);
    if (finer < 0) continue;
    for (const patch of indexOf(dataset.levels[finer].boxes).overlapping(
      shifted(cells, pyramid.corner(finer)),
    )) {
      const range = dataset.statedRange?.(finer, patch, field);
      if (!range) return undefined;
      [low, high] = [Math.min(low, range[0]), Math.max(high, range[1])];
    }
  }
  return low <= high ? [low, high] : undefined;
}
