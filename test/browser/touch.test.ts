import { expect, test } from 'vitest';
import { fixture } from '../support/expected';
import { placeIn } from '../support/gestures';
import { builtSite, idle, pickFolder, setView, viewOf } from '../support/site';
import { touchScreen } from '../support/touch-screen';

const open = builtSite();
const PHONE = { width: 390, height: 844 };
/** Of the picture on that phone, whose shorter side is the phone's width. */
const [X, Y] = [195, (0.58 * PHONE.height) / 2];
/** 390 pixels span 1, from above, through the middle of a cell of level 1. */
const FROM_ABOVE = { azimuth: -90, elevation: 90, orthographic: true, center: [-0.5, 2.375, 0.68], width: 1 };

const near = (values) => values.map((value) => expect.closeTo(value, 2));
const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });

async function checkPicture(page, touch) {
  await touch.swipe(
    [
      [X - 40, Y],
      [X - 79, Y],
    ],
    [
      [X + 40, Y],
      [X + 157, Y],
    ],
  );
  // The gap has grown from 80 to 236 pixels, and its middle has moved by 39.
  const width = 80 / 236;
  const pinched = await viewOf(page);
  expect([pinched.width, ...pinched.center]).toEqual(near([width, -0.5 - 0.1 * width, 2.375, 0.68]));

  await setView(page, FROM_ABOVE);
  await touch.tap([X + 78, Y - 39], 2);
  await eventually(async () => (await viewOf(page)).width).toBeCloseTo(1 / 3, 6);
  expect((await viewOf(page)).center).toEqual(near([-0.3, 2.475, 0.68]));

  await touch.swipe([
    [X, Y],
    [X + 39, Y],
  ]);
  expect((await viewOf(page)).azimuth).toBeCloseTo(-110, 3);
  await idle(page);
  expect(await page.getByLabel('Under the pointer').count()).toBe(0);
}

async function checkEditors(page, touch) {
  const opacity = [0, 1].map((at) => ({ at, opacity: at }));
  await setView(page, { opacity, ramp: ['#000000', '#ffffff'].map((color, at) => ({ at, color })) });
  for (const [setting, selector] of [
    ['ramp', '.ramp-editor'],
    ['opacity', '.opacity-editor'],
  ]) {
    const editor = page.locator(selector);
    await editor.evaluate((it) => it.scrollIntoView({ block: 'center' }));
    await touch.tap(await placeIn(editor, [0.5, 0.2]));
    const [x, y] = await placeIn(editor.getByRole('button').nth(1));
    const { width } = await editor.boundingBox();
    // Well off the mark, as a finger is.
    await touch.swipe([
      [x + 15, y],
      [x + 15 + width / 4, y],
    ]);
    expect((await viewOf(page))[setting].map(({ at }) => at)).toEqual(near([0, 0.75, 1]));
  }

  const thumb = page.getByRole('slider', { name: 'Contrast' });
  const track = page.locator('.slider', { has: thumb });
  await track.evaluate((it) => it.scrollIntoView({ block: 'center' }));
  await touch.tap(await placeIn(track, [0.75, 0.5]));
  expect((await viewOf(page)).contrast).toBeCloseTo(12, 0);
  const [x, y] = await placeIn(thumb);
  await touch.swipe([[x, y + 15], await placeIn(track, [0.25, 0.5])]);
  const before = await viewOf(page);
  expect(before.contrast).toBeCloseTo(4, 0);

  const scrolled = () => page.locator('.side-panel-body').evaluate((it) => it.scrollTop);
  for (const control of [track, page.locator('.opacity-editor')]) {
    const [x, y] = await placeIn(control, [0.9, 0.8]);
    const top = await scrolled();
    await touch.swipe([
      [x, y],
      [x, y + 80],
    ]);
    await eventually(scrolled).toBeLessThan(top);
  }
  expect(await viewOf(page)).toEqual(before);
}

/** Those that leave the window, or overlap a later one. */
const misplaced = (page, selectors) =>
  page.evaluate((all) => {
    const boxes = all.map((selector) => document.querySelector(selector).getBoundingClientRect());
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const leaves = ({ left, top, right, bottom }) =>
      left < 0 || top < 0 || right > innerWidth || bottom > innerHeight;
    return all.filter(
      (_, n) => leaves(boxes[n]) || boxes.slice(n + 1).some((other) => meet(boxes[n], other)),
    );
  }, selectors);

test('a phone orbits, pinches, dives, edits and probes, at any density', async () => {
  const page = await open('', { viewport: PHONE });
  const touch = await touchScreen(page);
  await pickFolder(page, fixture('amrex/plt_particles'));
  await setView(page, { ...FROM_ABOVE, mode: 'slice', field: 'linear', particles: null });
  await checkPicture(page, touch);
  // Far away, a volume costs little to draw.
  await setView(page, { mode: 'volume', width: 20 });
  await checkEditors(page, touch);

  await setView(page, { ...FROM_ABOVE, mode: 'slice', plot: 'line' });
  expect(await page.locator('.side-panel .chart').count()).toBe(1);
  for (const viewport of [{ width: 844, height: 390 }, PHONE]) {
    await page.setViewportSize(viewport);
    expect(
      await misplaced(page, ['.caption', '.annotations', '.color-bar', '.stage-tools', '.side-panel']),
    ).toEqual([]);
  }

  await setView(page, { plot: null });
  await touch.setScale(2);
  await eventually(() => page.locator('.stage canvas').evaluate((it) => it.width)).toBe(780);
  await touch.setScale(3);
  // A point of the fixture's reference values.
  await touch.tap([X + 390 * -0.00999, Y - 390 * 0.04243]);
  expect(await page.getByLabel('Under the pointer').locator('dd').first().textContent()).toBe('90.8906');
  await touch.tap(await placeIn(page.getByRole('radio', { name: 'Scene' })));
  await page.getByLabel('Under the pointer').waitFor({ state: 'detached' });
});
