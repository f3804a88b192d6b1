import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readBlob } from '../../src/cli/render/headless-page';
import { fixture, openPaths } from '../support/expected';
import { fitsImage } from '../support/fits-image';
import { typeInto } from '../support/gestures';
import { builtSite, idle, pickFiles, pickFolder, setView, viewOf } from '../support/site';

const openPage = builtSite();
const viewport = { width: 905, height: 601 };
const ENZO = fixture('enzo/tiny/DD0001');
const PARSEC = 3.085677581491367e18;

const box = (page, name) => page.getByRole('textbox', { name, exact: true });
const choose = (page, name) => page.getByRole('radio', { name, exact: true }).first().click();
const notesOf = async (page) => (await page.locator('.picture-note').allTextContents()).join(' ');
const near = (value) => expect.closeTo(value, 9);

async function openEnzo(link = '') {
  const page = await openPage(link, { viewport });
  await pickFolder(page, ENZO);
  const { fields, lengthUnit } = await openPaths(ENZO);
  return { page, grams: fields.find(({ name }) => name === 'Density').unit.factor, cm: lengthUnit.factor };
}

/** The picture is 601 pixels square, and this rests the pointer on the middle of one of them. */
async function probed(page, column, row) {
  await page.mouse.move(700, 5);
  await page.getByLabel('Under the pointer').waitFor({ state: 'detached' });
  await page.mouse.move(column + 0.5, row + 0.5);
  return page.getByLabel('Under the pointer').locator('dl div').first();
}

test("boxes show and take the colour bar's unit, and say which it is", async () => {
  const { page, grams, cm } = await openEnzo();
  expect(await page.locator('.color-bar-unit').textContent()).toBe('g/cm³');
  expect(await page.locator('.range-ends .unit-label').textContent()).toBe('g/cm³');
  expect((await box(page, 'Maximum').inputValue()) / grams / (await viewOf(page)).max).toBeCloseTo(1, 2);
  await typeInto(page, 'Maximum', '7e-20');
  expect(await box(page, 'Maximum').inputValue()).toBe('7e-20');
  await choose(page, 'Surface');
  await typeInto(page, 'Surface value', '3e-20');
  await choose(page, 'Scene');
  await typeInto(page, 'Width of the view', '0.75');
  expect(await page.locator('.unit-label').first().textContent()).toBe('pc');
  expect(await viewOf(page)).toMatchObject({
    max: near(7e-20 / grams),
    surface: near(3e-20 / grams),
    width: near((0.75 * PARSEC) / cm),
  });

  await choose(page, 'View');
  expect(await box(page, 'Maximum').inputValue()).toBe('7e-20');
  await setView(page, { units: 'file' });
  expect(await page.locator('.range-ends .unit-label').textContent()).toBe('file units');
  await typeInto(page, 'Maximum', '6');
  expect((await viewOf(page)).max).toBe(6);
});

test('a CSV holds the numbers of its plot, with their units', async () => {
  const { page, grams, cm } = await openEnzo('#mode=slice');
  const saved = async (units) => {
    await setView(page, { units, plot: 'line', plotFrom: [0.1, 0.3, 0.3], plotTo: [0.9, 0.3, 0.3] });
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByLabel('Save as CSV').click(),
    ]);
    const lines = readFileSync(await download.path(), 'utf8').split('\r\n');
    return lines.slice(0, 2).map((line) => line.split(','));
  };
  const [[header, row], [storedHeader, stored]] = [await saved('physical'), await saved('file')];
  expect(header).toEqual([
    'start (pc)',
    'end (pc)',
    'x (pc)',
    'y (pc)',
    'z (pc)',
    'level',
    'Density (g/cm³)',
  ]);
  expect(storedHeader.at(-1)).toBe('Density (× 1.673e-20 g/cm³)');
  expect([row[3] / stored[3], row[6] / stored[6] / grams]).toEqual([near(cm / PARSEC), near(1)]);
});

test('an entry that is refused stays with its reason, and is taken once it fits', async () => {
  const page = await openPage('#scale=log&min=1&max=10', { viewport });
  await pickFiles(page, fixture('chombo/tiny/plot.000001.3d.hdf5'));
  await box(page, 'Minimum').fill('20');
  await page.keyboard.press('Tab');
  expect(await page.getByRole('alert').textContent()).toMatch(/below the maximum/);
  await page.keyboard.type('200\n');
  await expect.poll(() => viewOf(page)).toMatchObject({ min: 20, max: 200 });
  expect(await page.getByRole('alert').count()).toBe(0);

  await box(page, 'Maximum').fill('many');
  await choose(page, 'Scene');
  expect(await page.getByRole('alert').textContent()).toMatch(/^Maximum: "many" was not applied/);
  await page.getByLabel('Dismiss the notice').click();

  await choose(page, 'View');
  await page.getByLabel('Colour key 1', { exact: true }).click();
  await typeInto(page, 'Colour of the key', '#F00');
  expect((await viewOf(page)).ramp[0].color).toBe('#ff0000');
  await box(page, 'Colour of the key').fill('reddish');
  await page.keyboard.press('Tab');
  expect(await page.getByRole('alert').textContent()).toMatch(/Type a colour/);
});

test('a projection starts orthographic, and keeps a typed range on another scale', async () => {
  const page = await openPage('#src=samples/blast.hdf5', { viewport });
  await choose(page, 'Projection');
  await idle(page);
  const measured = await viewOf(page);
  expect(measured).toMatchObject({ orthographic: true, scale: 'log' });
  await choose(page, 'Linear');
  await idle(page);
  expect((await viewOf(page)).columnMin).toBeLessThan(measured.columnMin);
  await choose(page, 'Log');
  await idle(page);
  await typeInto(page, 'Maximum', '20');
  await typeInto(page, 'Minimum', '2');
  await choose(page, 'Linear');
  await idle(page);
  expect(await viewOf(page)).toMatchObject({ columnMin: 2, columnMax: 20, scale: 'linear' });
  await choose(page, 'Volume');
  expect((await viewOf(page)).orthographic).toBe(false);

  // Version 1 links leave the perspective out.
  const linked = await openPage('#v=1&src=samples/blast.hdf5&mode=projection');
  expect((await viewOf(linked)).orthographic).toBe(false);
  expect(await notesOf(linked)).toMatch(/In perspective/);
});

test.for([true, false])("the probe gives a projection's pixel; orthographic: %s", async (orthographic) => {
  const { page } = await openEnzo('#mode=projection&units=file');
  await setView(page, { orthographic, width: 0.8 });
  const blob = await page.evaluateHandle(() => window.amrscope.values({ width: 601, height: 601 }));
  const { header, values } = fitsImage(await readBlob(blob));
  expect('CTYPE1' in header).toBe(orthographic);
  expect((await page.getByRole('alert').allTextContents()).join().includes('no coordinate axes')).toBe(
    !orthographic,
  );
  const row = await probed(page, 380, 340);
  expect(await row.locator('dt').textContent()).toBe('Column of Density');
  expect(Number.parseFloat(await row.locator('dd').textContent()) / values[260 * 601 + 380]).toBeCloseTo(
    1,
    2,
  );
});

test('the probe gives the pixel of a map of optical depth', async () => {
  const page = await openPage('', { viewport });
  await pickFiles(page, fixture('hyperion/tiny_amr.rtin'));
  await choose(page, 'Measure');
  await page.getByRole('button', { name: 'Optical depth map' }).click();
  await idle(page);
  const blob = await page.evaluateHandle(() => window.amrscope.values({ width: 601, height: 601 }));
  const { header, values } = fitsImage(await readBlob(blob));
  expect(header).toHaveProperty('CTYPE1');
  const row = await probed(page, 320, 340);
  expect(await row.locator('dt').textContent()).toMatch(/^Optical depth/);
  expect(Number(await row.locator('dd').textContent()) / values[260 * 601 + 320]).toBeCloseTo(1, 2);
});

test('with exact cells, the probe on a surface reads the cell that is drawn', async () => {
  const page = await openPage(
    '#src=samples/blast.hdf5&mode=surface&surface=2&interpolation=nearest&width=0.9',
    {
      viewport,
    },
  );
  for (let n = 0; n < 8; n++) {
    const row = await probed(page, 270 + 9 * n, 330 - 7 * n);
    expect(Number(await row.locator('dd').textContent())).toBeGreaterThanOrEqual(2);
  }
});

test('an empty picture says why', async () => {
  const { page } = await openEnzo();
  const first = await viewOf(page);
  for (const [part, reason] of [
    [{}, /^$/],
    [{ mode: 'surface', surface: 1e6 }, /no surface at 1.673e-14 g\/cm³: Density runs from/],
    [
      { mode: 'slice', sliceNormal: [1, 0, 0], slicePoint: [0.9, 0, 0], clipMax: [0.5, 1, 1] },
      /outside the clip box/,
    ],
    [{ mode: 'slice', sliceNormal: [1, 0, 0], azimuth: -90, elevation: 90 }, /edge-on/],
    [{ min: 1e-20, max: 1e-19 }, /range lies below all values/],
    [{ center: [9, 9, 9] }, /Nothing shows in this view: press G/],
    [
      { mode: 'surface', surface: 0.9 * first.max, clipMax: [0.05, 0.05, 0.05] },
      /does not pass through.*clip box/,
    ],
  ]) {
    await setView(page, { ...first, ...part });
    await expect.poll(() => notesOf(page)).toMatch(reason);
  }
});

test('values that are all NaN are saved with a notice', async () => {
  const { page } = await openEnzo('#mode=slice&center=9,9,9');
  await page.evaluate(() => window.amrscope.values({ width: 8, height: 8 }));
  expect(await page.getByRole('alert').textContent()).toMatch(/all values are NaN/);
});
