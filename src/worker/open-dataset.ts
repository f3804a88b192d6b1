import type { Dataset } from '../amr/dataset';
import { describeBreach, GeometryError } from '../amr/geometry-rules';
import { FormulaError } from '../fields/term';
import { DataError, messageOf } from '../io/data-error';
import { lacksMemory, memoryError } from './faults';

let current: Dataset | undefined;

/** One worker holds one dataset. */
export function holdDataset(dataset: Dataset): void {
  current = dataset;
}

/** Runs a question of the page on the worker's dataset, and words any failure for the user. */
export function withDataset<Answer>(answer: (dataset: Dataset) => Answer): Answer {
  if (!current) throw new Error('No dataset is open.');
  try {
    return answer(current);
  } catch (error) {
    throw worded(error, current.name);
  }
}

/** Only a message crosses to the page: its first line is the fault, and further lines are details. */
export function worded(error: unknown, name: string): Error {
  if (error instanceof GeometryError) {
    return new Error([error.message, ...error.breaches.slice(1).map(describeBreach)].join('\n'));
  }
  if (error instanceof DataError) return error;
  if (error instanceof FormulaError) return new Error(`${name}: ${error.message}`);
  if (lacksMemory(error)) return memoryError(name);
  const advice = 'If other programs read the file, this is a fault in amrscope: please report it.';
  return new DataError(name, `Reading it failed (${messageOf(error)}).`, advice);
}
