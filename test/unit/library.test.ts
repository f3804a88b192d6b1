import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import * as inBrowser from '../../src/library/browser';
import * as inNode from '../../src/library/node';
import { chomboTree } from '../support/chombo-file';
import { scratchFolder } from '../support/command';
import { expectNear, fixture, readExpected } from '../support/expected';
import { hdf5FromTree } from '../support/hdf5-tree';
import { linear } from '../support/linear-field';

const { open, mount, AmrscopeError } = inNode;
const ENZO = fixture('enzo/tiny/DD0001/data0001');

// Add to these lists, and never take from them.
test('the promised names stay', async () => {
  const including = (names) => expect.arrayContaining(names.split(' '));
  const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  expect(Object.keys(JSON.parse(read('package.json')).exports)).toEqual(including('. ./vite'));
  for (const library of [inNode, inBrowser])
    expect(Object.keys(library)).toEqual(including('AmrscopeError mount open'));
  const declared = read('src/library/api.d.ts');
  expect([...declared.matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name)).toEqual(
    including(
      'AmrscopeError Dataset ErrorCode ExportOptions Field FigureOptions FilmOptions Level MountOptions OpenOptions Patch PatchData Probe Source Statistics Unit View Viewer mount open',
    ),
  );
  expect(Object.keys(await open(ENZO))).toEqual(
    including(
      'close dimensions domain fields format geometry lengthUnit levels name notes outputs patches probe readPatch redshift statistics time timeUnit',
    ),
  );
});

test('patches, masks, probes and statistics give the reference values', async () => {
  const [dataset, expected] = [await open(pathToFileURL(ENZO)), readExpected(ENZO)];
  const { min, max, integral } = expected.fields.Density;
  let [mass, leafCells] = [0, 0];
  for (const [level, { cellSize }] of dataset.levels.entries()) {
    for (const { index } of await dataset.patches(level)) {
      const { values, childMask } = await dataset.readPatch(level, index, 'Density');
      for (const [n, isLeaf] of childMask.entries()) {
        mass += isLeaf * values[n] * cellSize[0] * cellSize[1] * cellSize[2];
        leafCells += isLeaf;
      }
      // They are the caller's own.
      values.fill(0);
      childMask.fill(0);
    }
  }
  expect(leafCells).toBe(expected.leafCells);
  expectNear(mass, integral, 1e-5 * integral);
  expect(await dataset.statistics('2 * Density')).toMatchObject({ min: 2 * min, max: 2 * max });
  expect(await dataset.statistics('nan')).toMatchObject({ min: Number.NaN, nonFiniteCells: leafCells });
  for (const { at, level, values } of expected.points)
    expect(await dataset.probe(at)).toMatchObject({ level, values });
  expect(await dataset.probe([9, 9, 9])).toBeNull();
});

test('an output is chosen by name, and its patches say where their values lie', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.hdf5'), hdf5FromTree(chomboTree({ cells: [4, 6] })));
  writeFileSync(join(folder, 'b.hdf5'), hdf5FromTree(chomboTree()));
  expect(await open(folder)).toMatchObject({ name: 'b.hdf5', outputs: ['a.hdf5', 'b.hdf5'] });
  const dataset = await open([folder], { output: 'a.hdf5' });
  expect(await dataset.patches(0, 1, 99)).toEqual([
    { level: 0, index: 1, start: [1, 0], shape: [3, 6], min: [0.25, 0], max: [1, 1.5] },
  ]);
  const { values } = await dataset.readPatch(0, 1, 'linear');
  expect(values[2 + 3 * 4]).toBe(linear([0.875, 1.125]));
  expect((await dataset.probe([0.9, 1.1], ['x', 'y'])).values).toEqual({ x: 0.875, y: 1.125 });
});

test('each fault has its code, and names its cause', async () => {
  const dataset = await open(ENZO);
  const faults = [
    [() => open('no-such-file'), 'data', /no-such-file: There is no such file/],
    [() => open(fixture('links-version-1.json')), 'data', /not a known AMR format/],
    [() => open([]), 'argument', /empty/],
    [() => open(undefined), 'argument', /must be a path/],
    [() => open('http://localhost/a.h5'), 'argument', /opens paths/],
    [() => open(ENZO, { output: 'other' }), 'argument', /"other". There are: data0001/],
    [() => mount({}), 'argument', /needs a browser/],
    [() => dataset.patches(99), 'argument', /no level 99/],
    [() => dataset.readPatch(0, 0.5, 'Density'), 'argument', /patch 0.5/],
    [() => dataset.readPatch(0, 0), 'argument', /name or a formula/],
    [() => dataset.probe([0.5, 0.5]), 'argument', /3 numbers/],
    [() => dataset.statistics('Densty'), 'formula', /Nearest: Density/],
    [() => dataset.close() ?? dataset.patches(0), 'closed', /data0001 is closed/],
  ];
  for (const [call, code, message] of faults) {
    const error = await call().catch((reason) => reason);
    expect(error).toBeInstanceOf(AmrscopeError);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  }
});
