import fc from 'fast-check';
import { expect, test } from 'vitest';
import { product, vec3 } from '../../src/amr/vec3';
import { fieldStatistics } from '../../src/analysis/statistics';
import { bytesOfBrick, COVERED, LEAF, paddedOffset } from '../../src/bricks/brick';
import { buildColorLayer, buildVolume } from '../../src/bricks/build/build-volume';
import { decode } from '../../src/bricks/encoding';
import { deepHierarchies, hierarchies } from '../support/random-hierarchy';
import { DEEP, RATIO_2, syntheticDataset } from '../support/synthetic';

const ROOMY = { bytes: 2 ** 28, textureSide: 2048 };
const RUNS = { numRuns: 60 };

function valueIn(volume, node, cell, layer = volume) {
  return decode(layer.encoding, layer.bricks[node].values[paddedOffset(volume.shape, ...cell)]);
}

const bytesOf = ({ bricks }) => bricks.reduce((sum, brick) => sum + bytesOfBrick(brick), 0);

/** The cells that are drawn when no level beyond `maxLevel` is. */
function* drawnCells(volume, maxLevel) {
  const { tree, shape, levels, bricks } = volume;
  for (const [node, level] of tree.level.entries()) {
    if (level > maxLevel) continue;
    const domain = levels[level].cells;
    const standsIn = level === maxLevel || tree.firstChild[node] < 0;
    const [nx, ny, nz] = vec3((axis) =>
      Math.min(shape.cells[axis], domain[axis] - tree.at[3 * node + axis] * shape.cells[axis]),
    );
    for (let n = 0; n < nx * ny * nz; n++) {
      const cell = [n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny))];
      const word = bricks[node].mask?.[(cell[2] * shape.cells[1] + cell[1]) * shape.cells[0] + cell[0]];
      const state = word === undefined ? Math.log2(tree.states[node]) : word & 255;
      if (state === LEAF || (state === COVERED && standsIn)) yield { node, level, cell };
    }
  }
}

function integralOf(volume, maxLevel = volume.levels.length - 1, layer = volume) {
  let sum = 0;
  for (const { node, level, cell } of drawnCells(volume, maxLevel))
    sum += valueIn(volume, node, cell, layer) * product(volume.levels[level].cellSize);
  return sum;
}

function expectIntegral(found, dataset, field) {
  const { integral, min, max } = fieldStatistics(dataset, field);
  const domainVolume = product(
    vec3((axis) => (dataset.domain.hi[axis] - dataset.domain.lo[axis]) * dataset.levels[0].cellSize[axis]),
  );
  expect(Math.abs(found - integral)).toBeLessThan(1e-6 * Math.max(-min, max) * domainVolume);
}

test.for([
  ['shallow', hierarchies, RUNS],
  ['deep', deepHierarchies, { ...RUNS, numRuns: 4 }],
])('coarsening keeps the integral, at every level: %s', ([, arbitrary, runs]) => {
  const keepsIntegral = (dataset) => {
    const { volume, notes } = buildVolume(dataset, 'value', ROOMY);
    expect(notes).toEqual([]);
    const last = dataset.levels.length - 1;
    for (const maxLevel of new Set([0, Math.min(1, last), last >> 1, last]))
      expectIntegral(integralOf(volume, maxLevel), dataset, 'value');
  };
  fc.assert(fc.property(arbitrary, keepsIntegral), runs);
});

test.for([
  [400_000, false],
  [40_000, true],
])('a budget of %d bytes keeps the integral, and says that detail is lost', ([bytes, isAboveRoot]) => {
  const dataset = syntheticDataset(RATIO_2, { junk: 1e30 });
  const { volume, notes } = buildVolume(dataset, 'waves', { ...ROOMY, bytes });
  expect(notes.join()).toMatch(/do not fit/);
  expect(volume.tree.level.every((level) => level < volume.baseLevels)).toBe(isAboveRoot);
  expect(bytesOf(volume)).toBeLessThanOrEqual(bytes);
  expectIntegral(integralOf(volume), dataset, 'waves');
});

test('memory follows the cells that exist', () => {
  const { volume } = buildVolume(syntheticDataset(DEEP), 'noise', ROOMY);
  expect(volume.levels.length).toBe(25);
  expect(bytesOf(volume)).toBeLessThan(8 * 2 ** 20);
});

test.for([true, false])(
  'ghost cells at the edge wrap if the domain is periodic, and else repeat it: %s',
  (periodic) => {
    const { volume } = buildVolume(syntheticDataset(RATIO_2, { periodic }), 'linear', ROOMY);
    const corner = valueIn(volume, 0, [0, 0, 0]);
    expect(valueIn(volume, 0, [-1, 0, 0]) - corner).toBeCloseTo(periodic ? 0.95 : 0, 4);
    expect(valueIn(volume, 0, [-1, -1, -1]) - corner).toBeCloseTo(periodic ? 0.95 * 111 : 0, 4);
  },
);

test('where patches lack a field, the coarser level stands in, in the colour field too', () => {
  const whole = syntheticDataset(RATIO_2);
  const lacks = (level, patch, field) => field === 'noise' && level === 1 && patch === 0;
  const dataset = {
    ...whole,
    readPatch: (...patch) => (lacks(...patch) ? undefined : whole.readPatch(...patch)),
  };
  expect(buildVolume(dataset, 'noise', ROOMY).notes.join()).toMatch(/noise is missing from 1 patch/);
  const { volume } = buildVolume(dataset, 'constant', ROOMY);
  const { layer } = buildColorLayer(dataset, 'noise', volume);
  const values = [...drawnCells(volume, 3)].map(({ node, cell }) => valueIn(volume, node, cell, layer));
  expect(values.filter((value) => !(value >= 1 && value <= 2))).toEqual([]);
});

test('NaN and infinite cells are left out, and poison no neighbour', () => {
  const whole = syntheticDataset(RATIO_2);
  const spoil = (value, n) => (n % 7 === 0 ? [Number.NaN, Number.POSITIVE_INFINITY][n % 2] : value);
  const dataset = { ...whole, readPatch: (...patch) => whole.readPatch(...patch).map(spoil) };
  const { volume, fieldSummary, notes } = buildVolume(dataset, 'noise', ROOMY);
  expect(notes.join()).toMatch(/NaN or infinite/);
  expect(fieldSummary.max).toBeLessThan(2);
  expect(volume.bricks.every(({ values }) => values.every(Number.isFinite))).toBe(true);
  expectIntegral(integralOf(volume), dataset, 'noise');
});
