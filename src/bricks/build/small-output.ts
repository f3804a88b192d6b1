import { boxAt, cellCount, cellsIn } from '../../amr/box';
import type { Dataset } from '../../amr/dataset';
import { leafPatches } from '../../amr/sampling/leaf-patches';
import { PatchCache } from '../../amr/sampling/patch-cache';
import { isLarge, MAX_CELLS_AT_ONCE } from '../../amr/tiling';
import { FieldSummarizer, type FieldSummary } from '../../analysis/field-summary';
import { describeGaps } from '../../analysis/statistics';
import type { Steps } from '../../io/progress';

/** Holds one field of a small output, so that its statistics, its means and its bricks read it once. */
export const cacheForAll = ({ levels }: Dataset): PatchCache =>
  new PatchCache(8 * cellsIn(levels) + 32 * 2 ** 20, MAX_CELLS_AT_ONCE);

/** Reads a whole field, and leaves its patches in the cache. */
export function* summarizeField(dataset: Dataset, field: string, patches: PatchCache): Steps<FieldSummary> {
  const summarizer = new FieldSummarizer(dataset, field);
  const total = cellsIn(dataset.levels);
  let [done, reported] = [0, 0];
  for (const read of leafPatches(dataset, field)) {
    const { level, patch, box, values } = read;
    summarizer.add(read);
    if (!dataset.childMask && !isLarge(boxAt(dataset.levels[level].boxes, patch)))
      patches.offer(level, patch, field, { box, values });
    done += cellCount(box);
    // An octree's patches have eight cells, and a step for each would cost more than reading them.
    if (dataset.childMask && done - reported < 4096) continue;
    reported = done;
    yield { phase: 'reading', subject: field, fraction: done / total };
  }
  return summarizer.finish();
}

/** What the picture of a field leaves out, a sentence each. */
export function describeField(
  { solidWhereZero }: Pick<Dataset, 'solidWhereZero'>,
  summary: FieldSummary,
): string[] {
  const { field } = summary;
  if (!solidWhereZero || solidWhereZero === field) return describeGaps(field, summary);
  return [
    `Cells where ${solidWhereZero} is 0 lie in the solid and are not drawn.`,
    ...describeGaps(field, { ...summary, nonFiniteCells: 0 }),
  ];
}
