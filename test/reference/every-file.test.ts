import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { summarise } from '../../src/amr/summary';
import { DataError } from '../../src/io/data-error';
import { openPaths } from '../support/expected';
import { readEverything } from '../support/mutations';
import { reference, referenceFiles } from '../support/reference-data';

const isOurs = (path) => /(\.expected\.json|SOURCE\.txt|README\.md)$/.test(path);
const paths = referenceFiles().filter((path) => !isOurs(path));

async function outcomeOf(path) {
  try {
    const dataset = await openPaths(reference(path));
    // A folder's output is read in full through each of its files.
    if (statSync(reference(path)).isFile()) readEverything(dataset);
    return summarise(dataset);
  } catch (error) {
    if (error instanceof DataError) return error;
    throw error;
  }
}

test.for(paths)('%s opens, or is refused with a reason', async (path) => {
  const outcome = await outcomeOf(path);
  if (outcome instanceof DataError) {
    for (const part of [outcome.file, outcome.problem, outcome.advice]) expect(part).toMatch(/\w/);
    expect(outcome.message).not.toMatch(/undefined|\[object/);
  } else {
    expect(outcome.leafCells > 0 || outcome.dust?.length > 0).toBe(true);
  }
});

test.for(referenceFiles().filter(isOurs))('%s is not taken for data', async (path) => {
  await expect(openPaths(reference(path))).rejects.toThrow(/not a known AMR format/);
});
