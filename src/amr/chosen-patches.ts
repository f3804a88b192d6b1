import { boxAt, boxCount, packBoxes } from './box';
import type { Dataset, Level } from './dataset';
import { breachesOf } from './geometry-rules';
import { levelsWithParents } from './parent-blocks';

/** For each level, the numbers of some of its patches, ascending. */
export type Choice = Uint32Array[];

/** Whether the file's own coarse patches can stand in for finer ones. */
export function storesMeans({ levels, holdsMeans, leavesOnly }: Dataset): boolean {
  return levels.length === 1 || (holdsMeans === true && !leavesOnly);
}

const withParents = new WeakMap<Dataset, Level[] | undefined>();

/** The properly nested levels that patches are chosen from, if a picture is sound with only some of them. */
export function nestedLevels(dataset: Dataset): Level[] | undefined {
  if (dataset.curvilinear || dataset.childMask || breachesOf(dataset).length > 0) return undefined;
  if (!dataset.leavesOnly) return dataset.levels;
  if (!withParents.has(dataset)) withParents.set(dataset, levelsWithParents(dataset));
  return withParents.get(dataset);
}

function isEveryPatch({ levels }: Pick<Dataset, 'levels'>, choice: Choice): boolean {
  return levels.every(({ boxes }, level) => choice[level].length === boxCount(boxes));
}

/** The dataset as if it had only these patches. Where a patch is left out, the covered cells below it become leaves. */
export function withPatches(dataset: Dataset, choice: Choice | undefined): Dataset {
  if (!choice || isEveryPatch(dataset, choice)) return dataset;
  return {
    ...dataset,
    levels: dataset.levels.map((each, level) => ({
      ...each,
      boxes: packBoxes([...choice[level]].map((patch) => boxAt(each.boxes, patch))),
    })),
    readPatch: (level, patch, field) => dataset.readPatch(level, choice[level][patch], field),
  };
}
