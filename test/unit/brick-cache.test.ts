import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boxAt, boxSize } from '../../src/amr/box';
import { brickShape, bytesOfBrick } from '../../src/bricks/brick';
import { buildVolume } from '../../src/bricks/build/build-volume';
import { runsOf } from '../../src/bricks/cache/batches';
import { BrickCache, isIntact } from '../../src/bricks/cache/brick-cache';
import { packBatch, unpackBatch } from '../../src/bricks/cache/brick-codec';
import { chooseBricks } from '../../src/bricks/cache/choose-bricks';
import { encodingFor, suits } from '../../src/bricks/encoding';
import { openDataset } from '../../src/formats/open';
import { BUDGET, brickReader, childrenOf } from '../support/brick-reader';
import { fixture } from '../support/expected';
import { nodeFiles } from '../support/files';
import { linear, linearValues } from '../support/linear-field';
import { box, cube, memoryDataset } from '../support/memory-dataset';
import { hierarchies } from '../support/random-hierarchy';
import { BADLY_NESTED, RATIO_2, syntheticDataset } from '../support/synthetic';

const keyOf = ({ level, at }) => `${level} ${at}`;

/** A volume's bricks by family. */
function familiesOf({ bricks, tree, top }) {
  const families = new Map();
  for (const [node, brick] of bricks.entries()) {
    const at = brick.level > 0 ? bricks[tree.parent[node]].at : brick.at.map((index) => index >> 2);
    const key = keyOf({ level: brick.level, at });
    families.set(key, [...(families.get(key) ?? []), brick]);
  }
  expect(top.every((family) => families.get(keyOf(family)).length === family.count)).toBe(true);
  return families;
}

test('a brick is the same whichever others were built before it', async () => {
  const isSame = async (dataset, field, seed) => {
    const families = familiesOf(buildVolume(dataset, field, BUDGET).volume);
    const keys = [...families.keys()];
    for (const key of fc.sample(
      fc.shuffledSubarray(keys, { minLength: 1, maxLength: Math.min(3, keys.length) }),
      { seed, numRuns: 1 },
    )[0]) {
      const [level, at] = key.split(' ');
      const [alone] = await brickReader(dataset, field).bricks([
        { level: Number(level), at: at.split(',').map(Number) },
      ]);
      expect(alone).toEqual(families.get(key));
    }
  };
  await fc.assert(
    fc.asyncProperty(hierarchies, fc.nat(), (dataset, seed) => isSame(dataset, 'value', seed)),
    { numRuns: 25 },
  );
  await isSame(syntheticDataset(BADLY_NESTED, { periodic: true }), 'noise', 1);
});

test("an octree's boxes give the bricks that its patches give", async () => {
  const path = fileURLToPath(new URL('../../public/samples/galaxy.rtout', import.meta.url));
  const { dataset } = await openDataset(nodeFiles([path]));
  const field = dataset.fields[0].name;
  let boxes = 0;
  const readBox = (...given) => ++boxes && dataset.readBox(...given);
  const [byBox, byPatch] = [readBox, undefined].map(
    (each) => buildVolume({ ...dataset, readBox: each }, field, BUDGET).volume.bricks,
  );
  expect(boxes).toBeGreaterThan(byBox.length);
  expect(
    byBox
      .map(({ values }) => Buffer.from(values.buffer))
      .every((bytes, n) => bytes.equals(Buffer.from(byPatch[n].values.buffer))),
  ).toBe(true);
});

test('the choice keeps to its budget, has the parent of every brick, and does not depend on what was at hand', () => {
  const { volume } = buildVolume(syntheticDataset(RATIO_2), 'noise', BUDGET);
  const [layout, all] = [{ ...volume, isWhole: false }, familiesOf(volume)];
  const isSound = (bytes, weights, atHand) => {
    const demand = {
      bytes,
      urgency: ({ level, at }) => weights[(level + 3 * at[0] + 5 * at[1] + 7 * at[2]) % weights.length],
    };
    const held = new Set(atHand);
    const choose = () =>
      chooseBricks(
        layout,
        [(family) => (held.has(keyOf(family)) ? all.get(keyOf(family)) : undefined)],
        demand,
      );
    let choice = choose();
    for (; choice.missing.length > 0; choice = choose())
      for (const family of choice.missing) held.add(keyOf(family));
    const [bricks] = choice.fields;
    const top = bricks.filter(({ level }) => level === 0);
    expect(top.length).toBe(8);
    if (bricks.length > top.length)
      expect(bricks.reduce((sum, brick) => sum + bytesOfBrick(brick), 0)).toBeLessThanOrEqual(bytes);
    for (const [node, parent] of choice.parents.entries())
      if (parent >= 0)
        expect([parent < node, bricks[node].at.map((index) => index >> 1)]).toEqual([
          true,
          bricks[parent].at,
        ]);
    expect(bricks.map(keyOf)).toEqual(
      chooseBricks(layout, [(family) => all.get(keyOf(family))], demand).fields[0].map(keyOf),
    );
  };
  fc.assert(
    fc.property(fc.nat(2e6), fc.array(fc.nat(5), { minLength: 1 }), fc.subarray([...all.keys()]), isSound),
  );
});

test('the cache drops what was used longest ago', () => {
  const cache = new BrickCache();
  const family = [{ values: new Float32Array(1000) }];
  for (const key of ['a', 'b', 'c', 'a']) cache.put(key, family);
  cache.peek('b');
  cache.trim(2 * bytesOfBrick(family[0]));
  expect(['a', 'b', 'c'].filter((key) => cache.peek(key))).toEqual(['a', 'c']);
});

test('the cache frees the detail that it drops, unless that is pinned', () => {
  const cache = new BrickCache();
  const families = ['top', 'drawn', 'old'].map((key) => [key, [{ values: new Float32Array(1000) }]]);
  for (const [key, bricks] of families) cache.put(key, bricks, key !== 'top');
  cache.pin(cache, new Map([['drawn', []]]));
  cache.trim(0);
  expect([families.map(([, bricks]) => isIntact(bricks)), cache.peek('drawn')]).toEqual([
    [true, true, false],
    undefined,
  ]);
});

test('packing a batch loses no bit', () => {
  const isLossless = (dimensions, words, isSmooth) => {
    const shape = brickShape(8, dimensions);
    const bits = new Int32Array(10 ** dimensions).map((_, n) =>
      isSmooth ? words[0] + n ** 3 : words[n % words.length],
    );
    const brick = {
      level: 3,
      at: [2 ** 40, 1, 0],
      values: new Float32Array(bits.buffer),
      states: 3,
      low: -1.5,
      high: 2,
      childCount: 5,
      hasGaps: true,
    };
    const batch = {
      extremes: { min: 1, max: 2 },
      families: [[brick], [], [{ ...brick, mask: new Uint32Array(8 ** dimensions).fill(words[0]) }, brick]],
    };
    const asBits = ({ families }) =>
      families.map((family) =>
        family.map((each) => ({ ...each, values: new Int32Array(each.values.buffer) })),
      );
    expect(asBits(unpackBatch(packBatch(batch, shape)))).toEqual(asBits(batch));
  };
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 3 }),
      fc.array(fc.integer(), { minLength: 1 }),
      fc.boolean(),
      isLossless,
    ),
  );
});

test.for([
  ['a value a thousand times higher', [1, 10], [1, 1e4], true],
  ['a value beyond the headroom', [1, 10], [1, 1e9], false],
  ['tiny values after a sample of zeros', [0, 0], [0, 1e-70], false],
  ['a wide field after a narrow sample', [1, 1.0001], [1, 5], false],
  ['a narrow field after a constant sample', [1, 1], [1, 1.00001], false],
])('whether an encoding from a sample suits %s', ([, sampled, found, expected]) => {
  const summaryOf = ([min, max]) => ({ min, max });
  expect(suits(encodingFor(summaryOf(sampled)), summaryOf(found))).toBe(expected);
  expect(suits(encodingFor(summaryOf(found)), summaryOf(found))).toBe(true);
});

/** Two levels of 256³ linear values in patches of 64³. Covered cells hold their means, unless they hold `junk`. */
function largeLinear(junk) {
  const patches = (start) =>
    Array.from({ length: 64 }, (_, n) =>
      [n & 3, (n >> 2) & 3, n >> 4].map((index) => start + 64 * index),
    ).map((lo) =>
      box(
        lo,
        lo.map((at) => at + 64),
      ),
    );
  const levels = [{ boxes: patches(0) }, { ratio: [2, 2, 2], boxes: patches(128) }];
  return memoryDataset({
    domain: cube(0, 256),
    levels,
    holdsMeans: true,
    readPatch(level, patch, _, part = levels[level].boxes[patch]) {
      const step = 2 ** -level;
      const values = linearValues(
        boxSize(part),
        part.lo.map((index) => index * step),
        [step, step, step],
      );
      const isCovered = level === 0 && part.lo.every((index) => index >= 64 && index < 192);
      return isCovered && junk !== undefined ? values.fill(junk) : values;
    },
  });
}

test('a level is built from little more than its own cells, with the stored means standing in', async () => {
  const reader = brickReader(largeLinear(), 'value');
  expect([reader.trustsMeans, reader.meansUpTo, reader.layout.isWhole]).toEqual([true, undefined, false]);
  let families = reader.layout.top;
  while (families.length > 0) {
    const [before, bricks] = [reader.cellsRead(), []];
    for (const batch of runsOf(
      reader.layout,
      families.map((family) => ({ ...family, count: 8, urgency: 1 })),
    ).flat())
      bricks.push(...(await reader.bricks(batch)).flat());
    expect(bricks.length).toBe(16 ** 3);
    expect((reader.cellsRead() - before) / 256 ** 3).toBeLessThan(1.05);
    families = childrenOf(bricks);
  }
});

test.for([0, Number.NaN, 1e30])('stored means are not trusted if they are %d', (junk) => {
  const { trustsMeans, meansUpTo } = brickReader(largeLinear(junk), 'value');
  expect([trustsMeans, meansUpTo]).toEqual([false, 1]);
});

test('the extremes that a file states tell what lies beneath a brick, unless they are dummies', async () => {
  const dataset = largeLinear();
  const statedRange = (level, patch) => {
    const { lo, hi } = boxAt(dataset.levels[level].boxes, patch);
    return [linear(lo) / 2 ** level, linear(hi) / 2 ** level];
  };
  const beneath = async (stated) => {
    const reader = brickReader({ ...dataset, statedRange: stated }, 'value');
    const batch = { families: await reader.bricks([{ level: 0, at: [1, 1, 1] }]), extremes: {} };
    return unpackBatch(packBatch(batch, reader.layout.shape)).families[0][0].beneath;
  };
  expect(await beneath(statedRange)).toEqual([64 * 111, 96 * 111]);
  expect(await beneath(() => [0, 1])).toBeUndefined();
});

test("AMReX's stated extremes bound each patch closely", async () => {
  const { dataset } = await openDataset(nodeFiles([fixture('amrex/plt_particles')]));
  const [level, { name }] = [dataset.levels.length - 1, dataset.fields[0]];
  const values = dataset.readPatch(level, 0, name).toSorted();
  const [min, max] = dataset.statedRange(level, 0, name);
  expect([min <= values[0], max >= values.at(-1), min / values[0], max / values.at(-1)]).toEqual([
    true,
    true,
    expect.closeTo(1, 3),
    expect.closeTo(1, 3),
  ]);
  expect(dataset.statedRange(level, 0, `2 * ${name}`)).toBeUndefined();
});

test('a sample finds the extremes of a smooth field, and says that it is one', () => {
  const { fieldSummary } = brickReader(largeLinear(), 'value');
  const { min, max, provisional, distribution } = fieldSummary;
  expect([provisional, min / (256 * 111) < 0.05, max / (256 * 111) > 0.95]).toEqual([true, true, true]);
  expect(distribution.volume.reduce((a, b) => a + b)).toBeCloseTo(1, 0);
});

test('a domain of odd sizes gets base levels that hold its means', () => {
  const domain = box([3, -5, 0], [40, 16, 19]);
  const dataset = memoryDataset({
    domain,
    levels: [{ boxes: [domain] }],
    readPatch: () => new Float64Array(37 * 21 * 19).fill(2),
  });
  const { volume } = buildVolume(dataset, 'value', { ...BUDGET, bytes: 5000 });
  expect([volume.baseLevels > 0, volume.hasGaps]).toEqual([true, false]);
  expect(
    new Set(volume.bricks.flatMap(({ values }) => [...values].map((texel) => texel * volume.encoding.scale))),
  ).toEqual(new Set([2]));
});
