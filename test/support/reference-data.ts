import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readExpected } from './expected';

/** Real outputs with reference values; too large, and partly not ours, to keep in the repository. */
const REFERENCE_DATA =
  process.env.AMRSCOPE_REFERENCE_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));

export const reference = (path) => join(REFERENCE_DATA, path);

export const referenceFiles = () =>
  readdirSync(REFERENCE_DATA, { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .sort();

/** The outputs with a grid that have reference values. */
export const referenceGrids = () =>
  referenceFiles()
    .filter((path) => path.endsWith('.expected.json'))
    .map((path) => path.slice(0, -'.expected.json'.length))
    .filter((path) => 'domain' in readExpected(reference(path)));
