import { afterAll, beforeAll, expect, test } from 'vitest';
import { summarise } from '../../src/amr/summary';
import { openDataset } from '../../src/formats/open';
import { urlFiles } from '../../src/io/url-files';
import { allowBlockingRequests } from '../support/blocking-requests';
import { buildCommand } from '../support/command';
import { expectToMatch, openPaths, readExpected } from '../support/expected';
import { reference, referenceGrids } from '../support/reference-data';

const grids = referenceGrids();

const command = await buildCommand();
beforeAll(allowBlockingRequests);
afterAll(() => command.remove());

test.for(grids)("%s reads the same through the command's link", async (path) => {
  const { sources } = await command.serve(reference(path));
  const { dataset } = await openDataset(urlFiles(sources));
  expectToMatch(dataset, readExpected(reference(path)));
  expect(summarise(dataset)).toEqual(summarise(await openPaths(reference(path))));
});
