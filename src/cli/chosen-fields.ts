import type { Dataset } from '../amr/dataset';
import { FormulaError } from '../fields/term';
import { withFormulas } from '../fields/with-formulas';
import { UsageError } from './usage-error';

/** The dataset with only the fields and formulas of `--field`, in their order, or with all if there is none. */
export function chosenFields(dataset: Dataset, texts: readonly string[] = []): Dataset {
  if (texts.length === 0) return dataset;
  const fields = [...new Set(texts)].flatMap((text) => {
    try {
      return withFormulas(dataset, [text]).fields.filter(({ name }) => name === text);
    } catch (error) {
      throw error instanceof FormulaError ? new UsageError(`--field "${text}": ${error.message}`) : error;
    }
  });
  return { ...withFormulas(dataset, texts), fields };
}
