import { describe, expect, test } from 'vitest';
import { boxAt, boxCount, boxSize, cellCount } from '../../src/amr/box';
import { findUnwritten } from '../../src/amr/integrity/unwritten';
import { readPatch } from '../../src/amr/sampling/leaf-patches';
import { summarise } from '../../src/analysis/dataset-summary';
import { sampleLine } from '../../src/analysis/line-samples';
import { probe } from '../../src/analysis/probe';
import { radialProfile } from '../../src/analysis/radial-profile';
import { fieldStatistics } from '../../src/analysis/statistics';
import { paddedOffset } from '../../src/bricks/brick';
import { decode } from '../../src/bricks/encoding';
import { mapValues } from '../../src/export/values/map-values';
import { writeData } from '../../src/export/writers';
import { withFormulas } from '../../src/fields/with-formulas';
import { openDataset } from '../../src/formats/open';
import { memorySource } from '../../src/io/byte-source';
import { brickReader } from '../support/brick-reader';
import { chomboTree } from '../support/chombo-file';
import { enzoOutput } from '../support/enzo-output';
import { fileSetOf } from '../support/files';
import { hdf5FromTree, unwrittenArray } from '../support/hdf5-tree';
import { linear, linearValues } from '../support/linear-field';
import { box, memoryDataset } from '../support/memory-dataset';
import { openInMemory } from '../support/mutations';
import { writtenGrid } from '../support/written-grid';

const SLAB_CELLS = 2 ** 22;

/** An AMReX plotfile of one cube, computed as it is read: each cell holds 1 + its index in z, up to `written`. */
async function cubeOf(side, written = 1) {
  const extent = `((0,0,0) (${[side - 1, side - 1, side - 1]}) (0,0,0))`;
  const lines = [
    'HyperCLaw-V1.1',
    1,
    'layer',
    3,
    0,
    0,
    '0 0 0',
    `${side} ${side} ${side}`,
    '',
    extent,
    0,
    '1 1 1',
    0,
    0,
  ];
  const Header = [...lines, '0 1 0', 0, ...Array(3).fill(`0 ${side}`), 'Level_0/Cell\n'].join('\n');
  const format = '((8, (64 11 52 0 1 12 0 1023)),(8, (8 7 6 5 4 3 2 1)))';
  const Cell_H = `2\n1\n1\n0\n(1 0\n${extent}\n)\n1\nFabOnDisk: Cell_D 0\n\n${format}\n`;
  const read = { bytes: 0, longest: 0 };
  function readInto(offset, target) {
    read.bytes += target.length;
    read.longest = Math.max(read.longest, target.length);
    const first = Math.floor(offset / 8);
    const values = new Float64Array(Math.ceil(target.length / 8) + 1);
    for (let k = Math.floor(first / side ** 2); k * side ** 2 < first + values.length; k++)
      values.fill(1 + k, Math.max(0, k * side ** 2 - first), (k + 1) * side ** 2 - first);
    values.fill(0, Math.max(0, Math.floor(written * side ** 3) - first));
    target.set(new Uint8Array(values.buffer, offset % 8, target.length));
  }
  const sources = new Map([
    ['plt/Header', memorySource('Header', Buffer.from(Header))],
    ['plt/Level_0/Cell_H', memorySource('Cell_H', Buffer.from(Cell_H))],
    ['plt/Level_0/Cell_D', { name: 'Cell_D', size: 8 * side ** 3, readInto }],
  ]);
  const { dataset } = await openDataset(fileSetOf(sources));
  const opening = read.bytes;
  Object.assign(read, { bytes: 0, longest: 0 });
  return { dataset, read, opening };
}

describe.for([520, 1024])('a patch of %i³ cells', (side) => {
  test('opens and is probed without reading it', async () => {
    const { dataset, read, opening } = await cubeOf(side);
    expect(summarise(dataset).levels).toMatchObject([{ patches: 1, leafCells: side ** 3 }]);
    expect(probe(withFormulas(dataset, ['layer - z']), [3, 500, 400.2])).toMatchObject({
      patch: 0,
      values: { layer: 401, 'layer - z': 0.5 },
    });
    expect([opening, read.bytes]).toEqual([8 * 4096, 2 * 8]);
  });

  test('gives a line from the rows that it crosses', async () => {
    const { dataset, read } = await cubeOf(side);
    const samples = sampleLine(dataset, 'layer', [7.5, 300.5, 0], [7.5, 300.5, side]);
    expect(samples.map(({ value }) => value)).toEqual(Array.from({ length: side }, (_, k) => 1 + k));
    expect(read.bytes).toBeLessThanOrEqual(side * 2 ** 15);
  });

  test('is summed a slab at a time', async () => {
    const { dataset, read } = await cubeOf(side);
    const integral = (side ** 3 * (side + 1)) / 2;
    expect(fieldStatistics(dataset, 'layer')).toMatchObject({ min: 1, max: side, integral });
    expect(read.bytes).toBe(8 * side ** 3);
    expect(read.longest).toBeLessThanOrEqual(8 * SLAB_CELLS);
  });

  test('shows on opening that its end is unwritten', async () => {
    const { dataset, opening } = await cubeOf(side, 0.6003);
    expect(dataset.warnings).toEqual([
      expect.stringMatching(/layer breaks off into zeros at level 0, patch 0/),
    ]);
    expect(opening).toBeLessThan(side ** 3);
  });
});

test('check reads a patch of 520³ cells a slab at a time', async () => {
  const { dataset, read } = await cubeOf(520);
  expect(findUnwritten(dataset)).toEqual([]);
  expect(read.bytes).toBeGreaterThanOrEqual(8 * 520 ** 3);
  expect(read.longest).toBeLessThanOrEqual(8 * SLAB_CELLS);
});

describe('in HDF5', () => {
  const sparse = (shape, chunks, cell) => unwrittenArray(shape, chunks, cell, 7);
  const cells = [520, 520, 520];
  const rootBoxes = [[[0, 0, 0], cells]];
  const inChombo = () => {
    const sets = () => ({ 'data:datatype=0': sparse([520 ** 3], [4096], [(519 * 520 + 300) * 520 + 5]) });
    return {
      output: hdf5FromTree(chomboTree({ cells, names: ['Density'], ratios: [], dx: 1, rootBoxes, sets })),
    };
  };
  const inEnzo = async () => {
    const files = await enzoOutput({
      cells,
      right: cells,
      grids: [{ level: 0, lo: [0, 0, 0], hi: [1, 1, 1] }],
    });
    const hierarchy = files['out.hierarchy']
      .replace('7 7 7', '526 526 526')
      .replace('GridEndIndex = 3 3 3', 'GridEndIndex = 522 522 522')
      .replace('GridRightEdge = 1 1 1', 'GridRightEdge = 520 520 520');
    const Density = sparse(cells, [8, 40, 40], [519, 300, 5]);
    return {
      ...files,
      'out.hierarchy': hierarchy,
      'out.cpu0000': hdf5FromTree({ Grid00000001: { Density } }),
    };
  };

  test.for([
    ['Chombo', inChombo],
    ['Enzo', inEnzo],
  ])('a patch of 520³ cells is read in %s', async ([, files]) => {
    const dataset = await openInMemory(await files());
    expect(probe(dataset, [5.5, 300.5, 519.5]).values).toEqual({ Density: 7 });
    expect(fieldStatistics(dataset, 'Density')).toMatchObject({ min: 0, max: 7, integral: 7 });
  });
});

describe('large patches on two levels', () => {
  const SIZE = [272, 256, 244];
  const domain = box([0, 0, 0], SIZE);
  const fine = box([20, 40, 60], [292, 296, 304]);
  const INTEGRAL = cellCount(domain) * linear(SIZE.map((side) => side / 2));

  /** The linear field, with junk under the finer level. `largest` is the most cells that were read at once. */
  function counted(lacksFine = false) {
    const levels = [{ boxes: [domain] }, { ratio: [2, 2, 2], boxes: [fine] }];
    const dataset = memoryDataset({
      domain,
      levels,
      largest: 0,
      readPatch(level, _patch, _field, part = levels[level].boxes[0]) {
        dataset.largest = Math.max(dataset.largest, cellCount(part));
        const step = 2 ** -level;
        if (level === 1 && lacksFine) return undefined;
        const values = linearValues(
          boxSize(part),
          part.lo.map((index) => index * step),
          [step, step, step],
        );
        const junk = [50, 50, 50].map((index, axis) => index - part.lo[axis]);
        const [nx, ny, nz] = boxSize(part);
        const isInside = junk.every((index, axis) => index >= 0 && index < [nx, ny, nz][axis]);
        if (level === 0 && isInside && !lacksFine) values[(junk[2] * ny + junk[1]) * nx + junk[0]] = 1e30;
        return values;
      },
    });
    return dataset;
  }

  async function inParts(work) {
    const dataset = counted();
    const result = await work(dataset);
    expect(dataset.largest).toBeGreaterThan(0);
    expect(dataset.largest).toBeLessThanOrEqual(SLAB_CELLS);
    return result;
  }

  test('keep their numbers and counts', () => {
    const leafCells = cellCount(domain) - cellCount(fine) / 8;
    expect(summarise(counted()).levels).toMatchObject([{ patches: 1, leafCells }, { patches: 1 }]);
    const { integral, missingPatches } = fieldStatistics(counted(true), 'value');
    expect([integral, missingPatches]).toEqual([INTEGRAL, 1]);
  });

  test('are joined from slabs for those who ask for all of one', async () => {
    const values = await inParts((dataset) => readPatch(dataset, 1, 0, 'value'));
    expect(Buffer.from(values.buffer).equals(Buffer.from(counted().readPatch(1, 0, 'value').buffer))).toBe(
      true,
    );
  });

  test('give a profile', async () => {
    const center = [50, 50, 50];
    const { mean } = await inParts((dataset) =>
      radialProfile(dataset, 'value', center, [50, 50, 32], 'linear'),
    );
    expect(mean.length).toBeGreaterThan(10);
    for (const value of mean) expect(value / linear(center)).toBeCloseTo(1, 6);
  });

  test('give a projection', async () => {
    const map = {
      ...{ mode: 'projection', field: 'value', interpolation: 'linear', minLevel: 0, maxLevel: 1 },
      ...{ columns: 1, rows: 1, pixel: 1, eyeDistance: Number.POSITIVE_INFINITY, center: [50.3, 50.3, 0] },
      ...{ right: [1, 0, 0], up: [0, 1, 0], back: [0, 0, 1], plane: { point: [0, 0, 0], normal: [0, 0, 1] } },
    };
    const [column] = await inParts((dataset) => mapValues(dataset, map));
    expect(column / (244 * linear([50.3, 50.3, 122]))).toBeCloseTo(1, 5);
  });

  test('are averaged in one pass, and give their bricks from a few tiles', async () => {
    await inParts(async (dataset) => {
      const reader = brickReader(dataset, 'value');
      const { fieldSummary } = await reader.pass();
      expect(fieldSummary.integral / INTEGRAL).toBeCloseTo(1, 12);
      const passed = reader.cellsRead();
      expect(passed).toBeLessThan(1.1 * (cellCount(domain) + cellCount(fine)));

      // A root brick under the finer level holds its means, and not the junk.
      const [[brick]] = await reader.bricks([{ level: reader.layout.baseLevels, at: [2, 2, 2] }]);
      const value = decode(reader.encoding, brick.values[paddedOffset(reader.layout.shape, 1, 2, 3)]);
      expect(value / linear([65.5, 66.5, 67.5])).toBeCloseTo(1, 6);
      expect(reader.cellsRead() - passed).toBeLessThan(0.2 * passed);
    });
    expect((await brickReader(counted(true), 'value').pass()).fieldSummary.missingPatches).toBe(1);
  });

  test.for(['chombo', 'vtkhdf', 'hyperion', 'fits'])('are exported as %s, with means', async (to) => {
    const { open } = await inParts((dataset) => writtenGrid(to, dataset, { precision: 32 }));
    const copy = await open();
    const [{ name }] = copy.fields;
    if (to !== 'fits')
      expect(copy.levels.map(({ boxes }) => boxAt(boxes, boxCount(boxes) - 1))).toEqual([domain, fine]);
    const root = { ...copy, levels: copy.levels.slice(0, 1) };
    expect([copy, root].map((each) => fieldStatistics(each, name).integral)).toEqual([INTEGRAL, INTEGRAL]);
  });

  test('are exported as OpenVDB', async () => {
    const sizes = [];
    const create = () => {
      const file = {
        size: 0,
        write(bytes, position = undefined) {
          if (position === undefined) this.size += bytes.length;
        },
      };
      sizes.push(file);
      return file;
    };
    const request = { to: 'vdb', fields: ['value'], normalize: true };
    await inParts((dataset) => writeData(dataset, request, { destination: { create }, onFraction() {} }));
    expect(sizes.map(({ size }) => size > 4 * cellCount(fine))).toEqual([true, true]);
  });
});
