import { expect, test } from 'vitest';
import { cube, memoryDataset } from '../support/memory-dataset';
import { shaderPage, worst } from '../support/shader-page';

const shade = shaderPage();
const SIDE = 48;
const LOOK = {
  scale: 'log',
  min: 1,
  max: 100,
  opacity: [0, 1].map((at) => ({ at, opacity: at })),
  contrast: 0,
  emission: 1,
};

const scatter = (i, j, k) => Math.abs(43758.5453 * Math.sin(12.9898 * i + 78.233 * j + 37.719 * k)) % 1;
const smooth = (i, j, k) => 10 * Math.exp(Math.sin(i / 9) + Math.sin(j / 7) * Math.cos(k / 11));

/** How a picture with long steps compares with one without: its largest difference, and its fraction of the samples. */
async function compare(valueAt, density) {
  const values = Float64Array.from({ length: SIDE ** 3 }, (_, n) =>
    valueAt(n % SIDE, Math.floor(n / SIDE) % SIDE, Math.floor(n / SIDE ** 2)),
  );
  const domain = cube(0, SIDE);
  await shade.hold(
    memoryDataset({ domain, levels: [{ boxes: [domain] }], readPatch: () => values }),
    'value',
  );
  const run = (mode, ordinarySteps) => shade({ mode, size: 128, view: { ...LOOK, density }, ordinarySteps });
  const samples = async (ordinarySteps) =>
    (await run('COUNTS', ordinarySteps)).reduce((sum, [count]) => sum + count, 0);
  const [long, ordinary] = [await run('PICTURE', false), await run('PICTURE', true)];
  expect(Math.max(...ordinary.map(([, , blue]) => blue))).toBeGreaterThan(20);
  return {
    difference: worst(long, (pixel, n) =>
      Math.max(...pixel.map((byte, at) => Math.abs(byte - ordinary[n][at]))),
    ),
    samples: (await samples(false)) / (await samples(true)),
  };
}

test('smooth gas takes far fewer samples for the same picture', async () => {
  const { difference, samples } = await compare(smooth, 0.4);
  expect(difference).toBeLessThanOrEqual(1);
  expect(samples).toBeLessThan(0.7);
});

test.for([
  ['faint noise from cell to cell', (...cell) => 100 ** scatter(...cell), 0.25],
  ['a faint sheet one cell thick', (i) => (i === 21 ? 100 : 1), 0.35],
  ['single bright cells in a void', (...cell) => (scatter(...cell) < 1e-3 ? 100 : 1), 3],
  ['opaque smooth gas', smooth, 100],
])('long steps do not change %s', async ([, valueAt, density]) => {
  expect((await compare(valueAt, density)).difference).toBeLessThanOrEqual(2);
});
