import { boxAt, boxCount, packBoxes } from './box';
import type { Dataset } from './dataset';
import { breachesOf } from './geometry-rules';

/** For each level, the numbers of some of its patches, ascending. */
export type Choice = Uint32Array[];

/** Whether a picture is sound with only some of the patches. */
export function canLeaveOutPatches(dataset: Dataset): boolean {
  const { levels, holdsMeans, leavesOnly, curvilinear, childMask } = dataset;
  const standsIn = levels.length === 1 || (holdsMeans === true && !leavesOnly);
  return standsIn && !curvilinear && !childMask && breachesOf(dataset).length === 0;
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
