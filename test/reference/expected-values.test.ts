import { expect, test } from 'vitest';
import { expectToMatch, openPaths, readExpected } from '../support/expected';
import { reference, referenceFiles } from '../support/reference-data';

const grids = referenceFiles()
  .filter((path) => path.endsWith('.expected.json'))
  .map((path) => path.slice(0, -'.expected.json'.length))
  .filter((path) => 'domain' in readExpected(reference(path)));

test('there are reference values to compare with', () => {
  expect(grids.length).toBeGreaterThan(0);
});

test.for(grids)('%s', async (path) => {
  expectToMatch(await openPaths(reference(path)), readExpected(reference(path)));
});
