import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, onTestFinished, test } from 'vitest';
import { athenappTree } from '../support/athenapp-file';
import { atLowCorner } from '../support/block-tree';
import { fitsFile } from '../support/fits-file';
import { hdf5FromTree } from '../support/hdf5-tree';
import { builtSite, pickFiles, pictureOf, setView, viewOf } from '../support/site';
import { noise } from '../support/synthetic';

const openPage = builtSite();
const SOURCE = '#src=samples/cosmology/RD0005';
const GIB = 0.06;
const BUDGET = GIB * 80 * 2 ** 20;

const withLittleMemory = `
  Object.defineProperty(navigator, 'deviceMemory', { value: ${GIB} });
  const { texStorage3D } = WebGL2RenderingContext.prototype;
  window.allocated = [];
  WebGL2RenderingContext.prototype.texStorage3D = function (target, levels, format, x, y, z) {
    window.allocated.push(4 * x * y * z);
    texStorage3D.call(this, target, levels, format, x, y, z);
  };`;

const notesOf = (page) => page.locator('.picture-note').allTextContents();
const largestDifference = (a, b) =>
  a.data.reduce((most, byte, n) => Math.max(most, Math.abs(byte - b.data[n])), 0);

function temporary(name, bytes) {
  const path = join(mkdtempSync(join(tmpdir(), 'amrscope-')), name);
  onTestFinished(() => rmSync(dirname(path), { recursive: true }));
  writeFileSync(path, bytes);
  return path;
}

test('with a tiny budget, a flight to the finest level ends at the right picture', async () => {
  const roomy = await openPage(`${SOURCE}&mode=slice`);
  expect(await notesOf(roomy)).toEqual([]);
  await roomy.keyboard.press('m');
  await setView(roomy, { interpolation: 'nearest' });
  const goal = await viewOf(roomy);

  const tight = await openPage(SOURCE, { before: withLittleMemory });
  expect((await notesOf(tight)).join()).toMatch(/Not all of the visible detail/);
  // Faster than it can read, so that readings are overtaken.
  for (const [n, width] of [1, 0.5, 0.25, 0.12].entries()) {
    await tight.evaluate((part) => window.amrscope.setView(part), {
      center: [0.2 + 0.2 * n, 0.5, 0.5],
      width,
    });
    await tight.waitForTimeout(400);
  }
  await setView(tight, goal);
  const [wanted, found] = [await pictureOf(roomy), await pictureOf(tight)];
  expect(wanted.colors).toBeGreaterThan(100);
  expect(largestDifference(wanted, found)).toBe(0);
  expect((await notesOf(tight)).join()).not.toMatch(/Not all of the visible detail/);
  expect(await tight.getByRole('alert').count()).toBe(0);

  // One pool of values and one of masks serve all these views, once they have grown.
  const sizes = await tight.evaluate(() => window.allocated.filter((bytes) => bytes > 4));
  expect(sizes.length).toBeLessThanOrEqual(5);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(BUDGET);

  const link = await tight.evaluate(() => location.hash);
  const reopened = await openPage(link);
  expect(await reopened.getByRole('alert').count()).toBe(0);
});

test('with a tiny budget, the ranges are those of the whole field from the start, and a typed one stays', async () => {
  const link = `${SOURCE}&mode=max&colorField=Temperature`;
  const whole = await viewOf(await openPage(link));
  const overview = await viewOf(await openPage(link, { before: withLittleMemory }));
  // The root level alone ends at 114.
  expect([overview, whole.max]).toEqual([whole, 2260]);

  const tight = async (part) => viewOf(await openPage(`${SOURCE}&${part}`, { before: withLittleMemory }));
  expect(await tight('mode=max&min=1&max=114')).toMatchObject({ min: 1, max: 114 });
  expect((await tight('mode=max&field=Temperature&colorField=Density')).colorMax).toBe(overview.max);
  const root = await tight('mode=projection&maxLevel=0');
  expect((await tight('mode=projection')).columnMax).toBeGreaterThan(1.2 * root.columnMax);
});

/** Fails the reading of finer levels as the worker would, so many times. */
const failing = (code, times) => `${withLittleMemory}
  window.failures = ${times};
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message, transfer) {
    const isFiner = message.path?.[0] === 'bricks' && message.argumentList[1].value[0].families[0].level > 0;
    if (!isFiner || window.failures-- <= 0) return postMessage.call(this, message, transfer);
    // The reader still gets its header, which may bring the files.
    postMessage.call(this, { ...message, id: 'unheard', path: ['knownOutputs'] });
    const value = { code: '${code}', message: 'It failed.' };
    this.dispatchEvent(new MessageEvent('message', { data: { id: message.id, type: 'RAW', value } }));
  };`;

test('after a failed refinement, the coarser picture stays, and sharpens by itself once the reading works', async () => {
  const sharp = await pictureOf(await openPage(`${SOURCE}&mode=max`, { before: withLittleMemory }));
  const page = await openPage(`${SOURCE}&mode=max`, { before: failing('data', Number.POSITIVE_INFINITY) });
  expect(await page.getByRole('alert').textContent()).toMatch(/It failed. The coarser levels stay/);
  const coarse = await pictureOf(page);
  expect([coarse.colors > 50, coarse.digest === sharp.digest]).toEqual([true, false]);
  await page.evaluate(() => {
    window.failures = 0;
  });
  await page.getByRole('alert').waitFor({ state: 'detached' });
  expect((await pictureOf(page)).digest).toBe(sharp.digest);
});

test('a refinement that runs out of memory goes on with less', async () => {
  const page = await openPage(`${SOURCE}&mode=max`, { before: failing('memory', 2) });
  expect(await page.getByRole('alert').allTextContents()).toEqual([]);
  expect((await notesOf(page)).join()).toMatch(/Memory ran short/);
  expect((await pictureOf(page)).colors).toBeGreaterThan(50);
});

test.for([
  ['an octree', 'samples/galaxy.rtout'],
  ['a curved grid', 'samples/protostar.rtout'],
])('a zoom into %s reaches the cells of the whole picture, on screen and in a figure', async ([, source]) => {
  const pictures = [];
  for (const before of [undefined, withLittleMemory]) {
    const page = await openPage(`#src=${source}&mode=slice&interpolation=nearest`, { before });
    await page.keyboard.press('m');
    if (pictures.length > 0) await setView(page, pictures[0].view);
    const figure = await page.evaluate(async () => [
      ...new Uint8Array(await (await window.amrscope.figure({ width: 300, height: 200 })).arrayBuffer()),
    ]);
    pictures.push({
      ...(await pictureOf(page)),
      view: await viewOf(page),
      figure: PNG.sync.read(Buffer.from(figure)),
      notes: await notesOf(page),
    });
  }
  const [whole, streamed] = pictures;
  expect([whole.colors > 50, streamed.notes]).toEqual([true, whole.notes]);
  expect([largestDifference(whole, streamed), largestDifference(whole.figure, streamed.figure)]).toEqual([
    0, 0,
  ]);
});

test('a root level that does not fit is drawn from a coarser base, and a zoom reaches its cells', async () => {
  const side = 144;
  const values = Float32Array.from({ length: side ** 3 }, (_, n) => noise(0, [n, 0, 0]));
  const path = temporary('cube.fits', fitsFile({ cells: [side, side, side], values }));
  const view = {
    mode: 'slice',
    scale: 'linear',
    min: 1,
    max: 2,
    interpolation: 'nearest',
    width: 12,
    center: [40, 30, 50],
    azimuth: -90,
    elevation: 90,
  };
  const pictures = [];
  for (const before of [undefined, withLittleMemory]) {
    const page = await openPage('#mode=slice', { before });
    await pickFiles(page, path);
    await setView(page, {
      ...view,
      ramp: [
        { at: 0, color: '#000000' },
        { at: 1, color: '#ff8800' },
      ],
    });
    pictures.push(await pictureOf(page));
  }
  expect(pictures[0].colors).toBeGreaterThan(50);
  expect(largestDifference(...pictures)).toBe(0);
});

test('another field, and a colour field, get their detail too', async () => {
  const view = {
    field: 'Temperature',
    mode: 'max',
    colorField: 'Density',
    clipMin: [0.4, 0.4, 0.4],
    clipMax: [0.55, 0.55, 0.55],
    width: 0.25,
  };
  const roomy = await openPage(`${SOURCE}&mode=slice`);
  await setView(roomy, { ...view, interpolation: 'nearest' });
  const tight = await openPage(`${SOURCE}&mode=slice`, { before: withLittleMemory });
  await setView(tight, await viewOf(roomy));
  const [wanted, found] = [await pictureOf(roomy), await pictureOf(tight)];
  expect(wanted.colors).toBeGreaterThan(50);
  expect(largestDifference(wanted, found)).toBe(0);
});

test('a zoom reaches the finest blocks of a file that stores no coarse ones beneath them', async () => {
  const tree = athenappTree({
    rootBlocks: [4, 4, 4],
    cells: [16, 16, 16],
    refine: atLowCorner(14),
    min: [0, 0, 0],
    max: [1, 1, 1],
  });
  const path = temporary('deep.athdf', await hdf5FromTree(tree));
  const width = 2 ** -16;
  const view = {
    scale: 'linear',
    min: 30 * width,
    max: 45 * width,
    interpolation: 'nearest',
    width,
    center: [width / 2, width / 2, 0.3 * width],
    azimuth: -90,
    elevation: 90,
  };
  const pictures = [];
  for (const before of [undefined, withLittleMemory]) {
    const page = await openPage('#mode=slice', { before });
    await pickFiles(page, path);
    await setView(page, pictures.length === 0 ? view : pictures[0].view);
    pictures.push({ ...(await pictureOf(page)), view: await viewOf(page) });
    expect(await notesOf(page)).toEqual([]);
  }
  expect(pictures[0].colors).toBeGreaterThan(100);
  expect(largestDifference(...pictures)).toBe(0);
});
