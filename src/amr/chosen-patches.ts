import { boxAt, boxCount, packBoxes } from './box';
import type { Dataset } from './dataset';

/** For each level, the numbers of some of its patches, ascending. */
export type Choice = Uint32Array[];

export function isEveryPatch({ levels }: Pick<Dataset, 'levels'>, choice: Choice): boolean {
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
