import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { barriersIn } from '../support/axe';
import { fixture, readExpected } from '../support/expected';
import { builtSite, idle, pickFiles, setView, viewOf } from '../support/site';

const openPage = builtSite();
/** Of the blast sample, which stores it in float32. */
const ROOT_CELL = Math.fround(1 / 24);
const viewport = { width: 900, height: 560 };
const choose = (page, name) => page.getByRole('radio', { name, exact: true }).click();

async function savedRows(page) {
  await idle(page);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByLabel('Save as CSV').click(),
  ]);
  const lines = readFileSync(await download.path(), 'utf8')
    .trimEnd()
    .split('\r\n');
  return lines.map((line) => line.split(','));
}

test('a formula is typed, probed, plotted and saved', async () => {
  const page = await openPage('#src=samples/blast.hdf5&mode=slice&field=densty', { viewport });
  expect(await page.locator('body').textContent()).toContain('Nearest: density');
  await setView(page, { azimuth: -90, elevation: 90, orthographic: true, width: 2 });

  await choose(page, 'Measure');
  await page.getByLabel('Field', { exact: true }).selectOption({ label: 'Formula…' });
  await page.keyboard.type('-x + 2 * max(y, 0');
  expect(await page.getByRole('button', { name: 'Apply' }).isDisabled()).toBe(true);
  await page.keyboard.type(')\n');
  await idle(page);
  const field = '-x + 2 * max(y, 0)';
  await expect(setView(page, { field: 'sqrt(' })).rejects.toThrow('Expected )');
  expect(await viewOf(page)).toMatchObject({ field, width: 2 });
  await setView(page, { field: '2 * y - x' });

  // The picture is 596 x 560 pixels, so this is (0.1, 0.9): in the cell of level 1 whose centre is (4.5, 43.5) / 48.
  await page.mouse.move(298 - 0.2 * 560, 280 - 0.2 * 560);
  const readout = page.getByLabel('Under the pointer');
  expect(await readout.locator('dd').first().textContent()).toBe('1.71875');
  expect(await readout.textContent()).toContain('level 1, patch 0');

  await setView(page, { plot: 'line', plotFrom: [0, 0.9, 0.01], plotTo: [1, 0.9, 0.01] });
  const [header, ...rows] = await savedRows(page);
  expect(header).toEqual(['start', 'end', 'x', 'y', 'z', 'level', '2 * y - x']);
  expect(rows.map((row) => Number(row[6]))).toEqual(
    Array.from({ length: 24 }, (_, n) => expect.closeTo((42.5 - n) * ROOT_CELL, 9)),
  );

  await page.getByLabel('End A of the line').hover();
  await page.mouse.down();
  await page.mouse.move(298 - 0.1 * 560, 280, { steps: 2 });
  await page.mouse.up();
  expect((await viewOf(page)).plotFrom).toEqual([0.3, 0.5, 0.5].map((each) => expect.closeTo(each, 2)));

  await choose(page, 'Profile');
  const means = (await savedRows(page)).slice(1).map((row) => Number(row[3]));
  expect(means).toEqual(means.map(() => expect.closeTo(0.5, 2)));

  await page.getByLabel('Go to the minimum (N)').click();
  expect((await viewOf(page)).center.slice(0, 2)).toEqual(
    [23.5 * ROOT_CELL, 0.5 * ROOT_CELL].map((each) => expect.closeTo(each, 9)),
  );
  expect(await page.locator('.picture-notes').textContent()).toContain(
    'At the minimum: 2 * y - x is -0.9375',
  );
});

test('dust is plotted, and gives a map of optical depth', async () => {
  const page = await openPage('', { viewport: { width: 660, height: 420 } });
  await pickFiles(page, fixture('hyperion/tiny_amr.rtin'));
  await choose(page, 'Measure');
  await page.getByRole('button', { name: 'Optical depth map' }).click();
  await idle(page);
  await page.getByLabel('Wavelength in µm').fill('10');
  await page.keyboard.press('Enter');
  await idle(page);
  expect(await viewOf(page)).toMatchObject({ field: 'extinction(10)', mode: 'projection', wavelength: 10 });

  await choose(page, 'Dust');
  await choose(page, 'Phase');
  expect((await savedRows(page))[0]).toEqual(['Scattering angle (degrees)', 'P1 at 10 µm']);
  await page.waitForURL(/&dustPlot=phase&/);

  const grains = fixture('hyperion/linked/grains.hdf5');
  await pickFiles(page, grains);
  const { chi } = readExpected(grains).wavelengths.find(({ micron }) => micron === 0.55);
  const dialog = page.getByRole('dialog');
  expect(await dialog.textContent()).toContain(`Extinction ${Number(chi.toPrecision(5))} cm²/g`);
  expect(await dialog.getByRole('img', { name: /^Opacity/ }).count()).toBe(1);
  expect(await barriersIn(page, 'dialog[open]')).toEqual([]);
  await page.keyboard.press('Escape');
  expect(await dialog.count()).toBe(0);
});
