import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command';
import { enzoOutput } from '../support/enzo-output';
import { builtSite, pickFolder, pictureOf } from '../support/site';

// Only the built program can put off loading HDF5, so these are not unit tests.

const openPage = builtSite();

/** Opening looks at every second grid of the 16, so it does not see how the last one is stored. */
async function writeOutput(storageOfLast) {
  const grids = Array.from({ length: 16 }, (_, n) => {
    const data = Float64Array.from({ length: 8 }, (_, cell) => 1 + 8 * n + cell);
    const [x, y] = [2 * (n % 4), 2 * (n >> 2)];
    const Density = { data, shape: [2, 2, 2], ...(n === 15 && storageOfLast) };
    return { level: 0, lo: [x, y, 0], hi: [x + 2, y + 2, 2], datasets: { Density } };
  });
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(await enzoOutput({ cells: [8, 8, 2], grids })))
    writeFileSync(join(folder, name), content);
  return folder;
}

const CHUNKED = { chunks: [1, 1, 2], compression: 'gzip' };

test('the page fetches HDF5 only for an Enzo output that needs it, and draws the same', async () => {
  const results = [];
  for (const storage of [{}, CHUNKED]) {
    const page = await openPage('#mode=slice');
    const requests = [];
    page.context().on('request', (request) => requests.push(request.url()));
    await pickFolder(page, await writeOutput(storage));
    const { digest, colors } = await pictureOf(page);
    expect(colors).toBeGreaterThan(10);
    results.push([digest, requests.some((url) => url.endsWith('hdf5_util.wasm'))]);
  }
  expect(results).toEqual([
    [results[0][0], false],
    [results[0][0], true],
  ]);
});

test('the command starts HDF5 in the middle of a read', async () => {
  const args = ['dist-cli/amrscope.js', 'info', await writeOutput(CHUNKED), '--stats', '--json'];
  const { fields } = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
  expect(fields.Density).toMatchObject({ min: 1, max: 128 });
});
