import { expect, test } from 'vitest';
import { expectColumns } from '../support/columns';
import { readExpected } from '../support/expected';
import { reference, referenceFiles } from '../support/reference-data';
import { shaderPage } from '../support/shader-page';

const shade = shaderPage();
const withColumns = referenceFiles()
  .filter((path) => path.endsWith('.expected.json'))
  .map((path) => path.slice(0, -'.expected.json'.length))
  .filter((path) => readExpected(reference(path)).columns?.length > 0);

test('there are columns to compare with', () => {
  expect(withColumns.length).toBeGreaterThan(0);
});

test.for(withColumns)('projections of %s', (path) => expectColumns(shade, reference(path)));
