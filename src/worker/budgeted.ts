import { LRUCache } from 'lru-cache';
import { onBase } from '../amr/base-level';
import type { Dataset, Values } from '../amr/dataset';
import type { OnProgress } from '../bricks/build-volume';
import type { Budget } from '../bricks/plan';
import { withFormulas } from '../fields/with-formulas';

/** Enough for a float64 field on a level of 256³, and for another as a colour field. */
const coarsest = new LRUCache<string, Values>({
  maxSize: 272 * 2 ** 20,
  sizeCalculation: ({ buffer }) => buffer.byteLength,
});
let keptFor: Dataset | undefined;

/** The dataset that a budget's patches are numbered in. Every choice holds its whole coarsest level, so that is kept. */
export function budgeted(
  dataset: Dataset,
  field: string,
  { patches, baseRatio }: Budget,
  onProgress: OnProgress,
): Dataset {
  const withField = withFormulas(dataset, [field]);
  if (!patches) return withField;
  if (keptFor !== dataset) coarsest.clear();
  keptFor = dataset;
  const based = onBase(withField, baseRatio, (share) => onProgress(`Reading ${field}`, share));
  return {
    ...based,
    readPatch(level, patch, name) {
      if (level > 0) return based.readPatch(level, patch, name);
      const key = `${patch} ${name}`;
      const values = coarsest.get(key) ?? based.readPatch(level, patch, name);
      coarsest.set(key, values);
      return values;
    },
  };
}
