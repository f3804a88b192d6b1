import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findUnwritten } from '../../src/amr/integrity/unwritten';
import { openDataset } from '../../src/formats/open';
import { memorySource } from '../../src/io/byte-source';
import { writePlotfile } from '../support/amrex-writer';
import { athenappTree } from '../support/athenapp-file';
import { chomboTree } from '../support/chombo-file';
import { fixture } from '../support/expected';
import { fileSetOf, withBlockCache } from '../support/files';
import { fitsFile, linearImage } from '../support/fits-file';
import { hdf5FromTree } from '../support/hdf5-tree';
import { overBox } from '../support/linear-field';
import { filesIn, openInMemory } from '../support/mutations';

const UNWRITTEN = [expect.stringMatching(/seems to be unwritten/)];

const zeroed = (bytes, from, to = 1) =>
  Buffer.from(bytes).fill(0, Math.floor(from * bytes.length), Math.floor(to * bytes.length));

async function expectFindings(bytes, findings) {
  const dataset = await openInMemory({ output: bytes });
  expect(dataset.warnings).toEqual(findings);
  expect(findUnwritten(dataset)).toEqual(findings);
}

async function opening(bytes) {
  const plain = memorySource('output', bytes);
  let [requests, fetched] = [0, 0];
  const readInto = (offset, target) => {
    requests++;
    fetched += target.length;
    plain.readInto(offset, target);
  };
  const { dataset } = await openDataset(
    fileSetOf(new Map([['output', withBlockCache({ ...plain, readInto })]])),
  );
  return { warnings: dataset.warnings, requests, fraction: fetched / bytes.length };
}

/** A Chombo file of one level, in square boxes, whose one field is `value(x, y)` on the unit square. */
function chomboOf(cells, boxCells, value) {
  const corners = overBox([0, 0], [cells / boxCells, cells / boxCells], (box) =>
    box.map((n) => n * boxCells),
  );
  const rootBoxes = corners.map((lo) => [lo, lo.map((n) => n + boxCells)]);
  const data = new Float64Array(cells * cells).map((_, n) => {
    const [x, y] = corners[Math.floor(n / boxCells ** 2)];
    return value(
      (x + (n % boxCells) + 0.5) / cells,
      (y + (Math.floor(n / boxCells) % boxCells) + 0.5) / cells,
    );
  });
  const sets = () => ({ 'data:datatype=0': data });
  return hdf5FromTree(chomboTree({ cells: [cells, cells], ratios: [], rootBoxes, sets }));
}

describe('zeros in place of values', () => {
  const image = linearImage([90, 70], [1, 1], [1, 1]);

  test.for([
    ['athenapp/tiny.out1.00001.athdf', 0.6, 1],
    ['athenapp/tiny.out1.00001.athdf', 0.9, 1],
    ['athenapp/tiny.out1.00001.athdf', 0.2, 0.25],
    ['athenapp/tiny.out1.00001.athdf', 0.5, 0.6],
    ['athenapp/mhd.out1.00001.athdf', 0.9, 1],
    ['chombo/tiny/plot.000001.3d.hdf5', 0.7, 1],
    ['chombo/tiny/plot.000001.3d.hdf5', 0.5, 0.6],
    ['flash/tiny_hdf5_plt_cnt_0001', 0.6, 1],
    ['vtkhdf/offset_blob.vtkhdf', 0.9, 1],
  ])('in %s from %d to %d', ([path, from, to]) =>
    expectFindings(zeroed(readFileSync(fixture(path)), from, to), UNWRITTEN),
  );

  test.for([
    ['the end of an image', [image], 0.6, 1],
    ['the middle of an image', [image], 0.3, 0.5],
    ['a whole extension', [image, { ...image, EXTNAME: 'B' }], 0.5, 1],
  ])('in FITS, %s', ([, images, from, to]) =>
    expectFindings(zeroed(fitsFile(...images), from, to), UNWRITTEN),
  );

  test('in FITS, from the padding of the last header on', async () => {
    const bytes = fitsFile(image, { ...image, EXTNAME: 'B' });
    const padding = Buffer.from(bytes).lastIndexOf('END'.padEnd(80)) + 80;
    const warningsWith = async (...zeros) =>
      (await openInMemory({ output: Uint8Array.from(bytes).fill(0, ...zeros) })).warnings;
    const data = 2880 * Math.ceil(padding / 2880);
    expect(await warningsWith(padding + 100)).toEqual([expect.stringMatching(/unwritten.*HDU 1 \(B\)/)]);
    // An image may be all zero, and some writers pad a header with zeros.
    expect([
      await warningsWith(data),
      await warningsWith(padding),
      await warningsWith(padding + 100, data),
    ]).toEqual([[], [], []]);
  });

  test('in a patch whose means lie beneath it', async () => {
    const tree = chomboTree({ cells: [16, 16], ratios: [8] });
    tree.level_1['data:datatype=0'].fill(0);
    expect(findUnwritten(await openInMemory({ output: hdf5FromTree(tree) }))).toEqual(UNWRITTEN);
  });

  test('in an output of many files, where a record cannot be read', async () => {
    const files = filesIn(fixture('amrex/plt00002'));
    const bytes = files['Level_2/Cell_D_00000'];
    const record = bytes.indexOf('FAB', 1000);
    bytes.fill(0, record, record + 3);
    const dataset = await openInMemory(files);
    expect(findUnwritten(dataset)).toEqual([expect.stringMatching(/cannot be read.*Cell_D_00000/)]);
  });
});

describe('a tail of zeros shows on opening, and fails the check', () => {
  async function expectDamage(files, part, from, reason) {
    expect((await openInMemory(files)).damage).toEqual([]);
    const dataset = await openInMemory({ ...files, [part]: zeroed(files[part], from) });
    expect(dataset.warnings).toContainEqual(expect.stringMatching(reason));
    expect(findUnwritten(dataset)).toEqual([expect.stringMatching(reason)]);
  }

  test.for([
    ['amrex/plt00002', 'Level_0/Cell_D_00000', 0.95, /Level_0.Cell_D_00000.*pressure is 0/],
    ['amrex/plt00002', 'Level_2/Cell_D_00000', 0.95, /Level_2.Cell_D_00000/],
    ['amrex/plt00002', 'Level_1/Cell_H', 0.9, /Level_1.Cell_H ends in zeros/],
    ['amrex/plt_particles', 'particles/Level_1/DATA_00000', 0.9, /last particles/],
    ['amrex/plt_particles', 'particles/Header', 0, /only zeros/],
    ['athena', 'id1/lev2/Blast-id1-lev2.0001.vtk', 0.95, /id1-lev2.*cell_centered_B.* breaks off/],
    ['athenapp', 'mhd.out1.00001.athdf', 0.8, /Bcc2 breaks off/],
    ['enzo/sedov_2d/DD0001', 'sedov0001.cpu0000', 0.9, /y-velocity is 0/],
    ['enzo/tiny/DD0001', 'data0001', 0.8, /cut short/],
    ['flash', 'tiny_hdf5_plt_cnt_0001', 0.8, /velx is 0/],
    ['flash', 'tiny_hdf5_part_0001', 0.95, /last particles/],
    ['hyperion/linked', 'grains.hdf5', 0.9, /emissivities .* end in zeros/],
  ])('in %s, %s from %d', ([folder, part, from, reason]) => {
    const files = filesIn(fixture(folder));
    return expectDamage(folder === 'athenapp' ? { [part]: files[part] } : files, part, from, reason);
  });

  test('in the first layer of a field', () => {
    const tree = chomboTree({
      cells: [16, 16, 16],
      names: ['a', 'b'],
      ratios: [],
      rootBoxes: [
        [
          [0, 0, 0],
          [16, 16, 16],
        ],
      ],
    });
    tree.level_0['data:datatype=0'].fill(0, 16 ** 3 + 100);
    return expectFindings(hdf5FromTree(tree), UNWRITTEN);
  });

  test('in a field that is 0 inside a solid', () => {
    const files = writePlotfile({ fields: ['vfrac', 'a', 'b'], version: 2, levels: 1, ghosts: [0, 0, 0] });
    const side = 16;
    const grown = (text) => text.replaceAll('(3,3,3)', `(${[15, 15, 15]})`).replaceAll('0.25', `${1 / side}`);
    const inField = (value) =>
      overBox([0, 0, 0], [side, side, side], ([i, j]) => (Math.hypot(i - 8, j - 8) < 4 ? 0 : value(i)));
    const values = Float64Array.from([() => 1, (i) => 1 + i, (i) => 2 + i].flatMap(inField));
    const part = 'plt/Level_0/Cell_D_0000';
    const resized = {
      'plt/Header': grown(files['plt/Header']),
      'plt/Level_0/Cell_H': grown(files['plt/Level_0/Cell_H']),
      [part]: Buffer.concat([Buffer.from('pad'), Buffer.from(values.buffer)]),
    };
    return expectDamage(resized, part, 0.9, /b breaks off/);
  });
});

describe('an Athena++ blast of 35 MB in gas at rest', () => {
  const tree = athenappTree({
    min: [-1, -1, -1],
    max: [1, 1, 1],
    rootBlocks: [6, 6, 6],
    cells: [16, 16, 16],
    refine: () => false,
  });
  const blocks = overBox([0], [6 ** 3], ([block]) => [
    ...tree.LogicalLocations.data.subarray(3 * block, 3 * block + 3),
  ]);
  const places = blocks.flatMap((block) =>
    overBox([0, 0, 0], [16, 16, 16], (cell) =>
      cell.map((index, axis) => (Number(block[axis]) * 16 + index + 0.5) / 48 - 1),
    ),
  );
  const inside = places.map((place) => Math.max(0, 0.6 - Math.hypot(...place)));
  const data = Float64Array.from({ length: 5 * places.length }, (_, n) => {
    const [field, cell] = [Math.floor(n / places.length), n % places.length];
    return field < 2 ? 1 + inside[cell] : inside[cell] * places[cell][field - 2] + 0;
  });
  const VariableNames = ['rho', 'press', 'vel1', 'vel2', 'vel3'];
  const attributes = { ...tree.attributes, NumCycles: 9, NumVariables: 5, VariableNames };
  // The values come last, as in a real file.
  const head = hdf5FromTree({ ...tree, attributes, hydro: undefined });
  const sound = hdf5FromTree({ hydro: { data, shape: tree.hydro.shape.with(0, 5) } }, head);

  test.for([
    [1, []],
    [0.9, UNWRITTEN],
    [0.8, UNWRITTEN],
    [0.6, UNWRITTEN],
  ])('that is written up to %d takes few requests to judge', async ([written, warnings]) => {
    const opened = await opening(zeroed(sound, written));
    expect(opened.warnings).toEqual(warnings);
    expect(opened.requests).toBeLessThanOrEqual(24);
  });
});

describe('rightly zero', () => {
  test.for([
    ['everywhere', () => 0],
    ['outside a disk', (x, y) => (Math.hypot(x, y) < 0.6 ? 1 + x : 0)],
    ['above a level line', (x, y) => (y < 0.6 ? 1 + x : 0)],
    ['above a line that is almost level', (x, y) => (y < 0.6 - 0.04 * x ? 1 + x : 0)],
    ['where it underflows', (x, y) => Math.fround(Math.exp(-400 * (x * x + y * y)))],
  ])('%s', async ([, value]) => {
    await expectFindings(chomboOf(64, 16, value), []);
    const values = overBox([0, 0], [64, 64], ([i, j]) => value(i / 64, j / 64));
    await expectFindings(fitsFile({ cells: [64, 64], values }), []);
  });

  test.for([
    ['gas at rest', 9, () => 0, []],
    ['a plane wave', 9, (n) => 1 + (n % 4), []],
    ['a shear flow', 9, (n) => 1 + Math.floor(n / 4), []],
    ['any initial flow', 0, (n) => 1 + n, []],
    ['but not a flow that must have turned', 9, (n) => 1 + n, UNWRITTEN],
  ])('vel2 and vel3 in %s', ([, NumCycles, speed, findings]) => {
    const tree = athenappTree();
    const { data, shape } = tree.hydro;
    const hydro = {
      data: [...data, ...data.map((_, n) => speed(n % 48)), ...Array(2 * data.length).fill(0)],
      shape: shape.with(0, 4),
    };
    const attributes = {
      ...tree.attributes,
      NumCycles,
      NumVariables: 4,
      VariableNames: ['rho', 'vel1', 'vel2', 'vel3'],
    };
    return expectFindings(hdf5FromTree({ ...tree, attributes, hydro }), findings);
  });
});

describe('a file of 32 MiB', () => {
  const sound = chomboOf(2048, 32, (x, y) => 1 + x + y);

  test.for([
    ['sound', sound, [], 1 / 25],
    ['zero at its end', zeroed(sound, 0.6), UNWRITTEN, 1 / 8],
    ['zero in its middle', zeroed(sound, 0.3, 0.45), UNWRITTEN, 1 / 8],
    ['rightly zero at its end', chomboOf(2048, 32, (x, y) => (x * x + y * y < 0.5 ? 1 + x : 0)), [], 1 / 8],
  ])('that is %s opens from a small part of its bytes', async ([, bytes, warnings, most]) => {
    const opened = await opening(bytes);
    expect(opened.warnings).toEqual(warnings);
    expect(opened.fraction).toBeLessThan(most);
  });

  test('has a short stretch of zeros found by reading all of it', async () => {
    expect(findUnwritten(await openInMemory({ output: zeroed(sound, 0.301, 0.302) }))).toEqual(UNWRITTEN);
  });
});
