import { DataError } from '../io/data-error';

/** A fault in what comes with the grid is worth a note, not the loss of the grid. */
export function orNote<T>(notes: string[], read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    notes.push(`Skipped ${error.message}`);
    return undefined;
  }
}
