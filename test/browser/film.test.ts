import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { writePlotfile } from '../support/amrex-writer';
import { scratchFolder } from '../support/command';
import { builtSite, idle, pickFolder, setView, viewOf } from '../support/site';

const openPage = builtSite();

const preparation = `
  Object.defineProperty(navigator, 'deviceMemory', { value: 0.03 });
  window.batches = 0;
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message, transfer) {
    if (message.path?.[0] === 'bricks') window.batches++;
    postMessage.call(this, message, transfer);
  };
  window.digestsOf = async (options, afterFrame) => {
    const digests = [];
    const onFrame = async (png, frame) => {
      digests[frame] = String(new Uint32Array(await crypto.subtle.digest('SHA-1', await png.arrayBuffer())));
      await afterFrame?.(frame);
    };
    await amrscope.film({ format: 'png', width: 32, height: 24, ...options, onFrame });
    return digests;
  };`;

/** plt0 to plt3 in the order of time. plt2 lacks the field "a". */
function writeSeries() {
  const folder = scratchFolder();
  for (const [n, fields] of ['ab', 'ba', 'b', 'ab'].entries()) {
    for (const [path, content] of Object.entries(
      writePlotfile({ fields: [...fields], levels: n === 0 ? 1 : 2 }),
    )) {
      const file = join(folder, path.replace('plt', `plt${n}`));
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, path === 'plt/Header' ? content.replace('\n0.5\n', `\n${n}\n`) : content);
    }
  }
  return folder;
}

test('frames depend on nothing but their number, and the user can go on working', async () => {
  const viewport = { width: 420, height: 160 };
  const page = await openPage('#mode=slice&field=a', { viewport, before: preparation });
  await pickFolder(page, writeSeries());
  const first = await viewOf(page);
  await setView(page, { azimuth: 10 });
  await expect.poll(() => page.url()).toContain('azimuth=10');
  const stateOf = async () => [
    await viewOf(page),
    page.url(),
    await page.locator('.caption h1').textContent(),
  ];
  const before = await stateOf();

  await expect(page.evaluate(`digestsOf({ kind: 'series' })`)).rejects.toThrow('plt2: It has no field "a"');
  expect(await stateOf()).toEqual(before);
  const series = await page.evaluate(`digestsOf({ kind: 'series', caption: false })`);
  expect(new Set(series).size).toBe(3);

  const markOf = (options) =>
    page.evaluate(async (given) => {
      let mark = '';
      const frames = (film) => {
        mark = film.mark;
        return [];
      };
      await window.amrscope.film({ kind: 'turntable', format: 'png', ...given, frames });
      return mark;
    }, options);
  const marks = [await markOf({}), await markOf({ fps: 30 }), await markOf({ scaleBar: true })];
  expect([marks[1] === marks[0], marks[2] === marks[0]]).toEqual([true, false]);

  const flight = JSON.stringify({
    kind: 'keyframes',
    keyframes: [{}, { field: 'b', azimuth: 80 }],
    seconds: 1,
    fps: 3,
  });
  await page.keyboard.press('Control+z');
  expect(await viewOf(page)).toEqual(first);
  await page.keyboard.press('Control+y');
  const undisturbed = await page.evaluate(`digestsOf(${flight})`);
  await expect.poll(stateOf).toEqual(before);
  await page.exposeFunction('work', async () => {
    for (const key of ['m', ',']) await page.keyboard.press(key);
    await setView(page, { exposure: 3 });
  });
  expect(await page.evaluate(`digestsOf(${flight}, work)`)).toEqual(undisturbed);
  expect([(await viewOf(page)).exposure, await page.locator('.caption h1').textContent()]).toEqual([
    3,
    'plt0',
  ]);
  await page.waitForURL(/file=plt0/);
  await page.goto(before[1]);
  await expect.poll(stateOf).toEqual(before);

  await page.exposeFunction('cancel', () => page.getByRole('button', { name: 'Cancel' }).click());
  await expect(page.evaluate(`digestsOf({ kind: 'series' }, cancel)`)).rejects.toThrow('abort');
  expect(await stateOf()).toEqual(before);

  // Too large for this page's memory, so each frame has bricks of its own.
  await page.evaluate(() => {
    location.hash = '#src=samples/collapse/collapse0004&mode=slice';
  });
  await expect
    .poll(() => page.locator('.caption h1').textContent(), { timeout: 30_000 })
    .toBe('collapse0004');
  await idle(page);
  const batchesBefore = await page.evaluate('batches');
  const dive = (frames) =>
    page.evaluate(`digestsOf({ kind: 'dive', seconds: 1, fps: 3, frames: [${frames}] })`);
  const forward = await dive([0, 1, 2]);
  expect([new Set(forward).size, (await page.evaluate('batches')) > batchesBefore]).toEqual([3, true]);
  expect(await dive([2, 1, 0])).toEqual(forward);
});
