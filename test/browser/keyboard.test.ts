import { expect, test } from 'vitest';
import { barriersIn } from '../support/axe';
import { fixture } from '../support/expected';
import { builtSite, idle, pickFolder, setView, viewOf } from '../support/site';

const open = builtSite();
const PLOTFILE = fixture('amrex/plt_particles');
const button = (page, name) => page.getByRole('button', { name, exact: true });
const focusOf = (page) =>
  page.evaluate(() => {
    const focused = document.querySelector(':focus');
    return focused ? (focused.ariaLabel ?? focused.textContent.trim()) : '';
  });

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

const expectFocus = (page, name) =>
  expect.poll(() => focusOf(page), { timeout: 30_000, interval: 10 }).toMatch(name);

async function checkStartPage(page) {
  expect(await barriersIn(page)).toEqual([]);
  await press(page, 'Tab');
  await button(page, 'Open URL').press('Enter');
  await press(page, '?', 'Enter');
  expect(await page.getByLabel('Address').inputValue()).toBe('?');
  expect(await barriersIn(page, 'dialog[open]')).toEqual([]);
  await press(page, 'Escape');
  await expectFocus(page, 'Open URL');
}

async function checkHelp(page) {
  const before = await viewOf(page);
  await press(page, '?');
  const help = page.getByRole('dialog', { name: 'Shortcuts and gestures' });
  expect(await help.textContent()).toMatch(/Double tap.*Go to the maximumM.*UndoCtrl\+Z/);
  expect(await barriersIn(page, 'dialog[open]')).toEqual([]);
  await press(page, 'm', 'Control+z', 'Tab', 'Tab', 'Tab');
  expect(await page.locator('.stage :focus, .side-panel :focus').count()).toBe(0);
  await press(page, 'Escape');
  await expectFocus(page, /^The data/);
  expect(await viewOf(page)).toEqual(before);
}

async function checkEditors(page) {
  await setView(page, { ramp: ['#000000', '#ffffff'].map((color, at) => ({ at, color })) });
  await button(page, 'Colour key 1').press('a');
  await expectFocus(page, 'Colour key 2');
  await press(page, 'Shift+ArrowRight', 'ArrowLeft');
  expect((await viewOf(page)).ramp.map(({ at }) => at)).toEqual([0, 0.59, 1]);
  await page.locator('.announcer', { hasText: '#808080 at' }).waitFor();

  await button(page, 'Add a shell').press('Enter');
  await expectFocus(page, 'Shell 1');
  await page.getByLabel('Ramp library:').press('Enter');
  await page.getByLabel('Field', { exact: true }).selectOption({ label: 'Formula…' });
  const { width, center } = await viewOf(page);
  await page.keyboard.type('g+m');
  expect(await viewOf(page)).toMatchObject({ width, center });
  expect(await barriersIn(page)).toEqual([]);

  await press(page, 'Escape');
  await expectFocus(page, 'Field');
  await page.getByLabel('Name for this ramp').press('Escape');
  await expectFocus(page, 'Ramp library:');
  await page.getByLabel('Colour of the key').press('Escape');
  await expectFocus(page, 'Colour key 2');
  expect(await page.locator('.formula-editor, .ramp-library, .key-color').count()).toBe(0);
  await press(page, 'Delete');
  await expectFocus(page, 'Colour key 1');
  await button(page, 'Shell 1').press('Delete');
  await expectFocus(page, 'Opacity key 1');
  expect(await viewOf(page)).toMatchObject({ ramp: { length: 2 }, shells: [], plot: 'line' });
}

async function checkTabs(page) {
  await page.getByRole('radio', { name: 'View' }).focus();
  for (const title of ['Cut', 'Line plot', 'Film', 'Geometry check']) {
    await press(page, 'ArrowRight');
    await page.getByRole('heading', { name: title }).first().waitFor();
    expect(await barriersIn(page, '.side-panel')).toEqual([]);
  }
  await press(page, 'ArrowLeft');
  await page.getByLabel('Length in seconds').fill('100');
  await button(page, 'Preview').press('Enter');
  await expectFocus(page, 'Stop');
  expect(await barriersIn(page, 'dialog[open]')).toEqual([]);
  await press(page, 'Escape');
  await expectFocus(page, 'Preview');

  await button(page, 'Open').press('Enter');
  expect(await barriersIn(page, '.open-menu')).toEqual([]);
  await press(page, 'Tab', 'Tab', 'Tab', 'Enter');
  await expectFocus(page, 'Address');
  await press(page, 'Escape');
  await expectFocus(page, /^Open$/);
}

test('the whole page works by keyboard, and axe finds no barrier in it', async () => {
  const page = await open('', { viewport: { width: 660, height: 300 } });
  await checkStartPage(page);
  await pickFolder(page, PLOTFILE);
  await expectFocus(page, /^The data/);
  expect(await page.locator('canvas:focus').evaluate((it) => getComputedStyle(it).outlineStyle)).toBe(
    'solid',
  );
  const { azimuth } = await viewOf(page);
  await press(page, 'ArrowLeft');
  expect((await viewOf(page)).azimuth).toBe(azimuth + 10);
  await page.locator('.announcer', { hasText: 'Showing linear of plt_particles' }).waitFor();
  await checkHelp(page);

  await setView(page, { plot: 'line' });
  const chart = page.locator('.chart svg');
  await chart.press('ArrowRight');
  expect(Number(await page.locator('.chart-legend b').textContent())).toBeGreaterThan(0);
  await checkEditors(page);
  await checkTabs(page);
  await press(page, 'Escape');
  expect((await viewOf(page)).plot).toBeNull();

  await setView(page, { background: 'white' });
  expect(await barriersIn(page, '.stage')).toEqual([]);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  const durations = await page.evaluate(() => {
    const message = document.body.appendChild(document.createElement('div'));
    message.className = 'message loading';
    return getComputedStyle(message).animationDuration;
  });
  expect(durations).toBe('0s');
});

test('axe finds no barrier in an embedded view', async () => {
  const page = await open(
    '?embed#src=samples/blast.hdf5&mode=slice&background=white&field=-density&scale=log',
    {
      viewport: { width: 320, height: 200 },
    },
  );
  await page.getByLabel('Notes on this picture').press('Enter');
  await idle(page);
  expect(await barriersIn(page)).toEqual([]);
});
