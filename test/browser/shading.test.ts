import { describe, expect, test } from 'vitest';
import { cube, nested } from '../support/memory-dataset';
import { domainOf, pixelRays, spanIn } from '../support/reference-rays';
import { shaderPage, worst } from '../support/shader-page';
import { FLAT, RATIO_2, RATIO_4 } from '../support/synthetic';

const shade = shaderPage();
const size = 64;
const camera = { center: [1.45, 1.42, 1.47], width: 1.2, azimuth: -53, elevation: 24 };
const BACKGROUND = [7, 8, 12];

const toLight = (byte) => (byte <= 10.3 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const toByte = (light) => 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
const whiteOverBackground = (depth) => toByte(1 - Math.exp(-depth) * (1 - toLight(BACKGROUND[0])));
const keys = (...pairs) => pairs.map(([at, opacity]) => ({ at, opacity }));
const WHITE = [{ at: 0, color: '#ffffff' }];
const GREY = [
  { at: 0, color: '#000000' },
  { at: 1, color: '#ffffff' },
];

const picture = (field, view, rest = {}) =>
  shade({ hierarchy: RATIO_2, field, size, mode: 'PICTURE', view: { ...camera, ...view }, ...rest });
const difference = (a, b) =>
  worst(a, (pixel, n) => Math.max(...pixel.map((byte, channel) => Math.abs(byte - b[n][channel]))));

test.for([
  ['smooth', { interpolation: 'linear' }, {}],
  ['exact cells', { interpolation: 'nearest' }, {}],
  ['the root alone', { maxLevel: 0 }, {}],
  ['long steps', {}, { samplesPerCell: 0.25 }],
])('an even gas absorbs 1 - exp(-depth), whatever the level or step: %s', async ([, view, rest]) => {
  const look = { ramp: WHITE, opacity: keys([0, 1]), contrast: 0, density: 1.5 };
  const pixels = await picture('constant', { ...look, ...view }, rest);
  const lengths = pixelRays(camera, size).map((ray) =>
    spanIn(ray, domainOf(RATIO_2)).reduce((from, to) => to - from),
  );
  expect(worst(pixels, ([red], n) => red - whiteOverBackground(1.5 * lengths[n]))).toBeLessThan(1.1);
});

test('a peak of the opacity far thinner than a step shows without rings', async () => {
  // Straight down through x + 10y + 100z, every ray spends the same length in the peak.
  const look = { scale: 'linear', min: 130, max: 200, ramp: WHITE, contrast: 0, density: 200 };
  const view = {
    ...look,
    opacity: keys([0.495, 0], [0.5, 1], [0.505, 0]),
    center: [1.5, 1.5, 1.5],
    width: 0.9,
    elevation: 90,
    azimuth: 0,
  };
  const pixels = await picture('linear', view, { orthographic: true });
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...pixels.map(([red]) => red)));
  const depth = (200 * 0.005 * 70) / 100;
  expect(least).toBeGreaterThan(whiteOverBackground(0.93 * depth));
  expect(most).toBeLessThan(whiteOverBackground(1.07 * depth));
});

const LOOK = { ramp: GREY, opacity: keys([0, 0], [0.4, 0], [1, 1]), contrast: 1, density: 6, threshold: 0.5 };

test.for(['linear', 'log', 'symlog'])(
  'values outside the range of float32 give the same picture: %s',
  async (scale) => {
    const plain = await picture('waves', { ...LOOK, scale, min: 1, max: 3 });
    expect(new Set(plain.map(([red]) => red)).size).toBeGreaterThan(100);
    for (const gain of [1e-45, 1e-27, 1e50]) {
      const view = { ...LOOK, scale, min: gain, max: 3 * gain, threshold: 0.5 * gain };
      expect(difference(plain, await picture('waves', view, { values: { gain } }))).toBeLessThanOrEqual(1);
    }
  },
);

test.for(['linear', 'log'])('a ripple of a billionth on a constant is not lost: %s', async (scale) => {
  const plain = await picture('waves', { ...LOOK, scale: 'linear', min: 1, max: 3 });
  const ripple = await picture(
    'waves',
    { ...LOOK, scale, min: 1 + 1e-9, max: 1 + 3e-9 },
    { values: { shift: 1, gain: 1e-9 } },
  );
  expect(difference(plain, ripple)).toBeLessThanOrEqual(1);
});

test('the picture is the same without float filtering and under a small texture limit', async () => {
  const view = { ...LOOK, scale: 'log', min: 1, max: 3 };
  const plain = await picture('waves', view);
  expect(difference(plain, await picture('waves', view, { floatFiltering: false }))).toBeLessThanOrEqual(1);
  expect(
    difference(plain, await picture('waves', view, { budget: { textureSide: 80 } })),
  ).toBeLessThanOrEqual(1);
});

test('skipping clear bricks changes nothing', async () => {
  const look = { ...LOOK, scale: 'linear', min: 111, max: 222, density: 20 };
  const skipping = await picture('linear', { ...look, opacity: keys([0.45, 0], [0.5, 1], [0.55, 0]) });
  const nearlyClear = await picture('linear', {
    ...look,
    opacity: keys([0.45, 1e-9], [0.5, 1], [0.55, 1e-9]),
  });
  expect(new Set(skipping.map(([red]) => red)).size).toBeGreaterThan(20);
  expect(difference(skipping, nearlyClear)).toBeLessThanOrEqual(1);
});

test.for([
  ['linear', -1, 3, (value) => (value + 1) / 4],
  ['log', 0.1, 10, (value) => (value > 0 ? Math.log10(value / 0.1) / 2 : 0)],
  [
    'symlog',
    -2,
    2,
    (value) => 0.5 + (Math.sign(value) * Math.log1p(Math.abs(value) / 0.5)) / Math.log1p(4) / 2,
  ],
])('an image shows the ramp at the right place: %s', async ([scale, min, max, shareOf]) => {
  const view = { center: [2, -1.4, 0], width: 1.1, ramp: GREY, threshold: 0.5, scale, min, max };
  const request = { hierarchy: FLAT, field: 'waves', values: { shift: -3.5, gain: 2 }, size, view };
  const values = await shade({ ...request, mode: 'VALUE' });
  const pixels = await shade({ ...request, mode: 'PICTURE' });
  expect(values.some(([value]) => value < 0)).toBe(true);
  expect(
    worst(pixels, ([red], n) => red - 255 * Math.max(0, Math.min(1, shareOf(values[n][0])))),
  ).toBeLessThan(1);
});

test('outlines change only the pixels under their lines', async () => {
  const view = { ...LOOK, scale: 'log', min: 1, max: 3 };
  const [plain, outlined] = [
    await picture('waves', view, { size: 256 }),
    await picture('waves', { ...view, outlines: true }, { size: 256 }),
  ];
  const changed = plain.filter((pixel, n) => String(pixel) !== String(outlined[n])).length;
  expect(changed).toBeGreaterThan(1000);
  expect(changed).toBeLessThan(0.2 * plain.length);
});

test('outlines lie on the patches', async () => {
  const view = {
    center: [2, -1.4, 0],
    width: 2.2,
    ramp: [{ at: 0, color: '#000000' }],
    outlines: true,
    minLevel: 2,
  };
  const pixels = await shade({ hierarchy: FLAT, field: 'constant', size: 220, mode: 'PICTURE', view });
  const lit = pixelRays({ ...view, azimuth: -90, elevation: 90 }, 220)
    .filter((_, n) => pixels[n][1] > 40)
    .map(({ point }) => point);
  const bounds = [0, 1].flatMap((axis) =>
    [Math.min, Math.max].map((pick) => pick(...lit.map((point) => point[axis]))),
  );
  for (const [n, edge] of [1.375, 1.875, -1.7, -1.5].entries())
    expect(Math.abs(bounds[n] - edge)).toBeLessThan(0.0101);
});

test('outlines and volume agree on the place, with negative indices and unequal cell sides', async () => {
  const camera = { center: [0, 0, 0], width: 1.6, azimuth: 0, elevation: 90 };
  const request = { hierarchy: RATIO_4, field: 'constant', size: 160, orthographic: true };
  const view = { ...camera, minLevel: 2 };
  const outlines = { ...view, opacity: keys([0, 0]), outlines: true };
  const lines = await shade({ ...request, mode: 'PICTURE', view: outlines });
  const columns = await shade({ ...request, mode: 'INTEGRAL', view });
  for (const isLit of [(n) => lines[n][1] > 40, (n) => columns[n][0] > 0]) {
    const lit = pixelRays(camera, 160, true).filter((_, n) => isLit(n));
    const bounds = [0, 1].flatMap((axis) =>
      [Math.min, Math.max].map((pick) => pick(...lit.map(({ point }) => point[axis]))),
    );
    for (const [n, edge] of [-40 / 128, 8 / 128, -20 / 160, 24 / 160].entries())
      expect(Math.abs(bounds[n] - edge)).toBeLessThan(0.0101);
  }
});

describe('awkward cells', () => {
  const down = { center: [4, 4, 2.5], width: 7, azimuth: 0, elevation: 90, interpolation: 'nearest' };
  const look = {
    ...LOOK,
    scale: 'log',
    min: 1,
    max: 10,
    density: 0.3,
    surface: 2,
    columnMin: 1,
    columnMax: 99,
  };
  /** The lower half holds `low`, and the upper `high`. Level 1, in the lower, lacks the field. */
  const holdHalves = (low, high) => {
    const root = new Float64Array(512).fill(low).fill(high, 256);
    return shade.hold(nested([[cube(0, 8)]], { readPatch: (level) => (level ? undefined : root) }), 'value');
  };
  const run = (mode, view) =>
    shade({ mode, size: 4, orthographic: true, view: { ...down, ...look, ...view } });

  test.for([
    [-3, -5, { VALUE: -3, INTEGRAL: -32, MAXIMUM: -3 }],
    [Number.NaN, -5, { INTEGRAL: -20, MAXIMUM: -5 }],
    [Number.POSITIVE_INFINITY, 5, { INTEGRAL: 20, MAXIMUM: 5 }],
    [5, Number.NEGATIVE_INFINITY, { VALUE: 5, INTEGRAL: 20, MAXIMUM: 5 }],
  ])('%d under %d: signs stay, and what is not finite is left out', async ([low, high, wanted]) => {
    await holdHalves(low, high);
    for (const [mode, value] of Object.entries(wanted))
      expect(worst(await run(mode, { scale: 'linear' }), ([found]) => found / value - 1)).toBeLessThan(1e-4);
  });

  test.for(['volume', 'slice', 'max'])(
    'on a log scale, 0 and less look like the minimum: %s',
    async (mode) => {
      const ramp = GREY.with(0, { at: 0, color: '#406080' });
      await holdHalves(1, 5);
      const wanted = await run('PICTURE', { mode, ramp, opacity: keys([0, 1]) });
      expect(Math.min(...wanted.flat())).toBeGreaterThan(40);
      for (const low of [0, -7]) {
        await holdHalves(low, 5);
        const found = await run('PICTURE', { mode, ramp, opacity: keys([0, 1]) });
        expect(difference(wanted, found)).toBeLessThanOrEqual(1);
      }
    },
  );

  test.for(['volume', 'slice', 'surface'])('NaN looks like a part that is clipped away: %s', async (mode) => {
    await holdHalves(5, 5);
    const clipped = await run('PICTURE', { mode, clipMin: [0, 0, 4] });
    await holdHalves(Number.NaN, 5);
    expect(difference(clipped, await run('PICTURE', { mode }))).toBeLessThanOrEqual(1);
  });
});
