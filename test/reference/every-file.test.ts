import { expect, test } from 'vitest';
import { openDataset } from '../../src/formats/open';
import { DataError } from '../../src/io/data-error';
import { nodeFiles } from '../../src/io/node-files';
import { openPaths } from '../support/expected';
import { readEverything } from '../support/mutations';
import { reference, referenceFiles } from '../support/reference-data';

const isOurs = (path) => /(\.expected\.json|SOURCE\.txt|README\.md)$/.test(path);
const paths = referenceFiles().filter((path) => !isOurs(path));

/** Every file of an output leads to its key file, and one reading in full is enough. */
const summaries = new Map();

async function outcomeOf(path) {
  try {
    const { dataset, path: key } = await openDataset(nodeFiles([reference(path)]));
    if (!summaries.has(key)) summaries.set(key, readEverything(dataset).summary);
    return summaries.get(key);
  } catch (error) {
    if (error instanceof DataError) return error;
    throw error;
  }
}

test.for(paths)('%s opens, or is refused with a reason', async (path) => {
  const outcome = await outcomeOf(path);
  if (outcome instanceof DataError) {
    expect(outcome.advice, 'every reference file is healthy').not.toMatch(/damaged/);
    for (const part of [outcome.file, outcome.problem, outcome.advice]) expect(part).toMatch(/\w/);
    expect(outcome.message).not.toMatch(/undefined|\[object/);
  } else {
    expect(outcome.leafCells > 0 || outcome.dust?.length > 0).toBe(true);
  }
});

test.for(referenceFiles().filter(isOurs))('%s is not taken for data', async (path) => {
  await expect(openPaths(reference(path))).rejects.toThrow(/not a known AMR format/);
});
