import { expect, test } from 'vitest';
import { expectToMatch, openPaths, readExpected } from '../support/expected';
import { reference, referenceGrids } from '../support/reference-data';

const grids = referenceGrids();

test('there are reference values to compare with', () => {
  expect(grids.length).toBeGreaterThan(0);
});

test.for(grids)('%s', async (path) => {
  expectToMatch(await openPaths(reference(path)), readExpected(reference(path)));
});
