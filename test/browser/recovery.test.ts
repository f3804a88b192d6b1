import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { fixture } from '../support/expected';
import { fitsFile } from '../support/fits-file';
import { frailComputer } from '../support/frail-computer';
import { builtSite, idle, pickFiles, pickFolder, pictureOf, setView, viewOf } from '../support/site';

const openPage = builtSite({ expectedErrors: /404|Error creating WebGL context/ });
const open = () => openPage('', { before: frailComputer, density: 1, viewport: { width: 660, height: 300 } });
const PLOT = fixture('amrex/plt_particles');

const make = (page, changes) => page.evaluate((each) => void Object.assign(window.frail, each), changes);
const alertOf = async (page) => (await page.getByRole('alert').allTextContents()).join(' ');
const notesOf = async (page) => (await page.locator('.picture-note').allTextContents()).join(' ');
const stateOf = async (page) => ({ picture: (await pictureOf(page)).digest, view: await viewOf(page) });
const largestDifference = (a, b) => a.reduce((most, byte, n) => Math.max(most, Math.abs(byte - b[n])), 0);

async function lose(page, changes = {}) {
  await make(page, changes);
  await page.evaluate(() => window.frail.lose());
  await idle(page);
}

async function figureOf(page, size = { width: 96, height: 64 }) {
  const bytes = await page.evaluate(
    async (options) => [...new Uint8Array(await (await window.amrscope.figure(options)).arrayBuffer())],
    size,
  );
  return PNG.sync.read(Buffer.from(bytes)).data;
}

const framesOf = (page) =>
  page.evaluate(async () => {
    const frames = [];
    const onFrame = async (...parts) => {
      const png = parts.find((part) => part instanceof Blob);
      frames.push(new Uint8Array(await png.arrayBuffer()).join());
    };
    await window.amrscope.film({
      kind: 'turntable',
      format: 'png',
      width: 64,
      height: 64,
      frames: [0, 5],
      onFrame,
    });
    return frames;
  });

test('no WebGL2 is explained, and the weakest GPU draws what a strong one does', async () => {
  const page = await open();
  await make(page, { hasWebGl: false });
  await pickFolder(page, PLOT);
  expect(await alertOf(page)).toMatch(/no WebGL2.*graphics acceleration/);
  await make(page, { hasWebGl: true });
  await pickFolder(page, PLOT);
  await setView(page, { particles: 'particles', particleSize: 8 });
  expect([await alertOf(page), await notesOf(page)]).toEqual(['', '']);

  const draw = async () => {
    await setView(page, { mode: 'volume' });
    const pictures = [(await pictureOf(page)).data, await figureOf(page)];
    await setView(page, { mode: 'projection', columnMin: null, columnMax: null });
    return { pictures: [...pictures, (await pictureOf(page)).data], view: await viewOf(page) };
  };
  const strong = await draw();
  await lose(page, { isWeak: true });
  const weak = await draw();
  expect(weak.view.columnMax / strong.view.columnMax).toBeCloseTo(1, 2);
  for (const [n, picture] of strong.pictures.entries()) {
    expect(new Set(picture).size).toBeGreaterThan(100);
    expect(largestDifference(picture, weak.pictures[n])).toBeLessThanOrEqual(2);
  }

  await page.setViewportSize({ width: 2700, height: 40 });
  expect((await pictureOf(page)).width).toBe(2048);
  expect(await notesOf(page)).toMatch(/fewer pixels than the screen/);
  expect(await page.evaluate(() => window.frail.breaches)).toEqual([]);
});

test('the data and the view outlive a lost context, a refused shader and a crashed worker', async () => {
  const page = await open();
  await pickFolder(page, PLOT);
  await setView(page, { mode: 'slice', outlines: true });
  const before = await stateOf(page);
  const [figure, frames] = [await figureOf(page), await framesOf(page)];
  expect(new Set(frames).size).toBe(2);
  await lose(page);
  expect(await stateOf(page)).toEqual(before);

  await make(page, { drawsToLoss: 1 });
  expect(await figureOf(page)).toEqual(figure);
  await idle(page);
  await make(page, { drawsToLoss: 2 });
  expect(await framesOf(page)).toEqual(frames);
  expect(await stateOf(page)).toEqual(before);
  expect(await page.evaluate(() => window.frail.losses)).toBe(3);

  // Never restored: a new canvas takes over, and hears the pointer.
  await lose(page, { isRestored: false });
  expect(await stateOf(page)).toEqual(before);
  await page.mouse.move(150, 150);
  await page.getByRole('region', { name: 'Under the pointer' }).waitFor();
  await page.mouse.wheel(0, 100);
  await expect.poll(async () => (await viewOf(page)).width).toBeGreaterThan(before.view.width);
  await page.mouse.move(650, 5);
  await setView(page, before.view);

  await make(page, { refusesShaders: true });
  await setView(page, { mode: 'max' });
  expect(await alertOf(page)).toMatch(/refuses a shader \(.*syntax error/);
  await expect(figureOf(page)).rejects.toThrow(/refuses a shader/);
  await make(page, { refusesShaders: false });
  await setView(page, before.view);
  expect([await alertOf(page), await stateOf(page)]).toEqual(['', before]);

  const field = `2 * ${before.view.field}`;
  await make(page, { crashes: 2 });
  await expect(setView(page, { field })).rejects.toThrow(/plt_particles: The reader stopped/);
  await make(page, { crashes: 1 });
  await expect(page.evaluate(() => window.amrscope.exportData({ to: 'fits' }))).rejects.toThrow(
    /The export stopped/,
  );
  expect(await stateOf(page)).toEqual(before);
  await make(page, { crashes: 1 });
  await setView(page, { field });
  expect([await alertOf(page), (await viewOf(page)).field]).toEqual(['', field]);
});

test('a GPU that lacks memory or keeps resetting gets less, and the page says so', async () => {
  const side = 96;
  const values = Float32Array.from({ length: side ** 3 }, (_, n) => 1 + (n % side));
  const cube = {
    name: 'cube.fits',
    mimeType: '',
    buffer: Buffer.from(fitsFile({ cells: [side, side, side], values })),
  };
  const page = await open();
  await make(page, { atlasBytes: 3e6 });
  await pickFiles(page, cube);
  await setView(page, { mode: 'slice' });
  expect([await alertOf(page), await notesOf(page)]).toEqual(['', expect.stringMatching(/at most 2 MB/)]);
  const before = await stateOf(page);
  expect((await pictureOf(page)).colors).toBeGreaterThan(50);

  await make(page, { atlasBytes: 0 });
  await pickFolder(page, PLOT);
  expect(await alertOf(page)).toMatch(/plt_particles: There is no graphics memory left/);
  await make(page, { atlasBytes: Infinity });
  await setView(page, { azimuth: 1 });
  await setView(page, before.view);
  expect(await stateOf(page)).toEqual(before);

  await make(page, { sheetPixels: 50 * 50 });
  const inSmallTiles = await figureOf(page);
  await make(page, { sheetPixels: Infinity });
  expect(inSmallTiles).toEqual(await figureOf(page));
  await make(page, { sheetPixels: 200 * 200 });
  await page.setViewportSize({ width: 670, height: 300 });
  expect((await pictureOf(page)).colors).toBeGreaterThan(50);
  expect(await notesOf(page)).toMatch(/fewer pixels than the screen/);
  await make(page, { sheetPixels: Infinity });

  await pickFiles(page, cube);
  await setView(page, { mode: 'slice' });
  expect([await alertOf(page), await notesOf(page)]).toEqual(['', '']);
  const view = await viewOf(page);
  await make(page, { resetsOnEveryDraw: true });
  await lose(page);
  await page.getByText('has taken the graphics card away').waitFor();
  await expect(figureOf(page)).rejects.toThrow(/Try again/);
  await make(page, { resetsOnEveryDraw: false });
  await page.getByRole('button', { name: 'Try again' }).click();
  expect((await pictureOf(page)).colors).toBeGreaterThan(20);
  expect([await alertOf(page), await viewOf(page)]).toEqual(['', view]);
  expect(await notesOf(page)).toMatch(/at most 1 MB/);
});
