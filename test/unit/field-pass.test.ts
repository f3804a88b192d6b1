import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { fieldStatistics } from '../../src/analysis/statistics';
import { nodeCacheFolder } from '../../src/io/node-cache-folder';
import { athenappTree } from '../support/athenapp-file';
import { atLowCorner } from '../support/block-tree';
import { BUDGET, brickReader, childrenOf } from '../support/brick-reader';
import { amrscope, scratchFolder } from '../support/command';
import { hdf5FromTree } from '../support/hdf5-tree';
import { openInMemory } from '../support/mutations';
import { deepHierarchies, hierarchies } from '../support/random-hierarchy';
import { BADLY_NESTED, FLAT, RATIO_234, syntheticDataset } from '../support/synthetic';

async function expectExact(dataset, field) {
  const { integral, ...counts } = fieldStatistics(dataset, field);
  const { fieldSummary } = await brickReader(dataset, field).pass();
  expect(fieldSummary).toMatchObject(counts);
  expect(fieldSummary.integral / integral).toBeCloseTo(1, 11);
}

test("a pass gives the statistics of the patches' leaf cells", async () => {
  await fc.assert(
    fc.asyncProperty(hierarchies, (dataset) => expectExact(dataset, 'value')),
    { numRuns: 40 },
  );
  await fc.assert(
    fc.asyncProperty(deepHierarchies, (dataset) => expectExact(dataset, 'value')),
    { numRuns: 2 },
  );
  for (const hierarchy of [BADLY_NESTED, FLAT, RATIO_234])
    await expectExact(syntheticDataset(hierarchy), 'noise');
  const tree = athenappTree({ coordinates: 'spherical_polar', refine: atLowCorner(3) });
  await expectExact(await openInMemory({ 'a.athdf': await hdf5FromTree(tree) }), 'rho');
});

test('a pass counts NaN, and the patches that lack the field', async () => {
  const whole = syntheticDataset(RATIO_234);
  const last = whole.levels.length - 1;
  const readPatch = (level, patch, field) =>
    level === last && patch === 0
      ? undefined
      : whole.readPatch(level, patch, field).map((value, n) => (n % 11 ? value : Number.NaN));
  await expectExact({ ...whole, readPatch }, 'noise');
});

const TREE = athenappTree({
  rootBlocks: [4, 4, 4],
  cells: [16, 16, 16],
  refine: atLowCorner(5),
  min: [0, 0, 0],
  max: [1, 1, 1],
});
const leaves = async () => openInMemory({ 'a.athdf': await hdf5FromTree(TREE) });
const budget = { ...BUDGET, bytes: 2 ** 20 };

/** The top level and the one below it, with the kept means. */
async function coarseBricks(reader) {
  const more = { meansUpTo: 5 };
  const top = (await reader.bricks(reader.layout.top, more)).flat();
  return [...top, ...(await reader.bricks(childrenOf(top), more)).flat()].map(({ values }) =>
    Buffer.from(values.buffer).toString('base64'),
  );
}

test('shards of any count, with some missing, merge to the same bits', async () => {
  const dataset = await leaves();
  const alone = brickReader(dataset, 'rho', { budget });
  const { isKept, ...wanted } = await alone.pass();
  const bricks = await coarseBricks(alone);
  expect([isKept, wanted.ranges.length > 10]).toEqual([false, true]);
  for (const shards of [
    [
      [0, 3],
      [1, 3],
      [2, 3],
    ],
    [
      [4, 7],
      [0, 2],
      [1, 7],
    ],
  ]) {
    const path = scratchFolder();
    const reader = () => brickReader(dataset, 'rho', { budget, folder: nodeCacheFolder(path) });
    for (const shard of shards) expect(await reader().shard(...shard)).toBe(true);
    expect(await reader().pass()).toEqual({ ...wanted, isKept: true });
    expect(readdirSync(path).length).toBe(1);
    expect(await coarseBricks(reader())).toEqual(bricks);
  }
});

/** A reader that has not read the field, as that of a large output would be. */
async function afterKeeping(dataset, path, version) {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  const reader = brickReader(dataset, 'rho', { budget, folder: nodeCacheFolder(path), version });
  vi.runAllTimers();
  vi.useRealTimers();
  const result = await reader.pass();
  return { reader, result, cellsRead: reader.cellsRead() };
}

test('a kept pass is not done again, unless the file has changed or the cache is damaged', async () => {
  const [dataset, path] = [await leaves(), scratchFolder()];
  const first = await afterKeeping(dataset, path);
  const bricks = await coarseBricks(first.reader);
  expect(first.cellsRead).toBeGreaterThan(0);
  expect(await afterKeeping(dataset, path)).toMatchObject({ result: first.result, cellsRead: 0 });
  expect((await afterKeeping(dataset, path, 'second')).cellsRead).toBe(first.cellsRead);

  const file = join(path, readdirSync(path)[0]);
  const sound = readFileSync(file);
  for (const damaged of [
    sound.subarray(0, -5),
    Buffer.alloc(0),
    Buffer.from(sound).fill(7, sound.length - 99, sound.length - 98),
  ]) {
    writeFileSync(file, damaged);
    expect(await afterKeeping(dataset, path, 'second')).toMatchObject({
      result: first.result,
      cellsRead: first.cellsRead,
    });
  }
  // Damage among the means shows only when they are used.
  const means = sound.length - 8 - sound.readUInt32LE(sound.length - 8);
  writeFileSync(
    file,
    sound.map((byte, n) => (n < means && n % 500 === 6 ? byte ^ 1 : byte)),
  );
  expect(await coarseBricks((await afterKeeping(dataset, path, 'second')).reader)).toEqual(bricks);
  expect(readdirSync(path)).toEqual([]);
});

test('the cache folder is private, keeps to its size, and removes only its own files', async () => {
  const path = join(scratchFolder(), 'cache');
  const folder = nodeCacheFolder(path, 2500);
  const keep = async (name) => {
    const file = await folder.create(name);
    file.append(new Uint8Array(1000));
    file.commit();
  };
  await keep('a');
  await keep('b');
  await folder.create('never committed');
  writeFileSync(join(path, 'notes.txt'), Buffer.alloc(5000));
  for (const name of readdirSync(path))
    utimesSync(join(path, name), name.startsWith('unfinished') ? 2000 : 1000, 1000);
  await folder.open('a');
  await keep('c');
  expect([(await folder.names()).sort(), readdirSync(path).length, statSync(path).mode & 0o777]).toEqual([
    ['a', 'c'],
    3,
    0o700,
  ]);
});

test('the command merges the shards of a job array to the statistics of info, and writes nothing beside the data', async () => {
  const [data, cache] = [scratchFolder(), scratchFolder()];
  const path = join(data, 'a.athdf');
  writeFileSync(path, await hdf5FromTree(TREE));
  const statistics = async (...args) =>
    JSON.parse((await amrscope(...args, path, '--json')).stdout).fields.rho;
  vi.stubEnv('AMRSCOPE_CACHE', scratchFolder());
  const alone = await statistics('cache');
  vi.stubEnv('AMRSCOPE_CACHE', cache);
  for (const shard of ['2/2', '1/2'])
    expect((await amrscope('cache', path, '--shard', shard)).stdout).toMatch(/^Kept part \d of 2 of a.athdf/);
  expect(readdirSync(cache).length).toBeGreaterThan(2);
  expect(await statistics('cache')).toEqual(alone);
  const { min, max, integral } = await statistics('info', '--stats');
  expect([alone.min, alone.max, alone.integral]).toEqual([min, max, expect.closeTo(integral, 10)]);
  expect([readdirSync(cache).length, readdirSync(data)]).toEqual([1, ['a.athdf']]);

  vi.stubEnv('AMRSCOPE_CACHE', join(path, 'below-a-file'));
  expect(await amrscope('cache', path, '--shard', '1/2')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a.athdf: The result cannot be kept.*AMRSCOPE_CACHE/s),
  });
  expect((await amrscope('cache', path, '--shard', '3/2')).status).toBe(2);
  vi.unstubAllEnvs();
});
