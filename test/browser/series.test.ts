import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writePlotfile } from '../support/amrex-writer';
import { builtSite, idle, pickFiles, pickFolder, pictureOf, setView, viewOf } from '../support/site';

const openPage = builtSite();
const folder = mkdtempSync(join(tmpdir(), 'series-'));
afterAll(() => rmSync(folder, { recursive: true }));

// plt2 lacks the field, and plt5 is cut short.
for (const [n, time] of [4, 1, 2, 0, 3, 5].entries()) {
  const fields = n === 2 ? ['c'] : n % 2 ? ['b', 'a'] : ['a', 'b'];
  for (const [path, content] of Object.entries(writePlotfile({ fields, levels: n === 3 ? 1 : 2 }))) {
    const file = join(folder, path.replace('plt', `plt${n}`));
    const isCut = n === 5 && path.includes('_D_');
    mkdirSync(dirname(file), { recursive: true });
    if (path === 'plt/Header') writeFileSync(file, content.replace('\n0.5\n', `\n${time}\n`));
    else writeFileSync(file, isCut ? content.subarray(0, 200) : content);
  }
}

const caption = (page) => page.locator('.caption h1').textContent();

async function openSeries() {
  const page = await openPage();
  await pickFolder(page, folder);
  const outputs = await page.evaluate(() => window.amrscope.getOutputs());
  return { page, outputs };
}

test('steps go by time, hold the view, and pass over what fails', async () => {
  const { page, outputs } = await openSeries();
  expect(outputs.map(({ name }) => name)).toEqual(['plt3', 'plt1', 'plt2', 'plt4', 'plt0', 'plt5']);
  expect(await caption(page)).toBe('plt4');
  await setView(page, { azimuth: 10, max: 150 });
  const [view, picture] = [await viewOf(page), await pictureOf(page)];

  await page.keyboard.press(',');
  expect((await pictureOf(page)).digest).not.toBe(picture.digest);
  expect(await caption(page)).toBe('plt1');
  expect(await viewOf(page)).toEqual(view);
  expect(await page.getByRole('alert').textContent()).toMatch(/Skipped plt5.*Skipped plt2/);
  await expect(page.evaluate(() => window.amrscope.setOutput('plt5'))).rejects.toThrow('cut short');

  await page.evaluate(() => {
    for (const n of [3, 0, 5, 1, 3, 4]) window.amrscope.setOutput(`plt${n}`);
  });
  expect((await pictureOf(page)).digest).toBe(picture.digest);
  await expect.poll(() => page.url()).toContain('file=plt4');

  const link = page.url();
  await page.evaluate(() => window.amrscope.setOutput('plt3'));
  await setView(page, { azimuth: 50 });
  await expect.poll(() => page.url()).toContain('file=plt3');
  await page.goto(link);
  await expect.poll(() => viewOf(page), { timeout: 20_000 }).toEqual(view);
  expect(await caption(page)).toBe('plt4');
});

test('playing loops in two workers, without a progress box or an empty picture', async () => {
  const { page } = await openSeries();
  let started = 0;
  page.on('worker', () => started++);
  await page.getByLabel('Play (Space)').click();
  const seen = await page.evaluate(async () => {
    const [names, faults] = [[], new Set()];
    const probe = new OffscreenCanvas(8, 8).getContext('2d', { willReadFrequently: true });
    while (names.length < 6) {
      await new Promise(requestAnimationFrame);
      const name = document.querySelector('.caption h1').textContent;
      if (name !== names.at(-1)) names.push(name);
      if (document.querySelector('.message.loading')) faults.add('progress');
      probe.drawImage(document.querySelector('.stage canvas'), 0, 0, 8, 8);
      if (Math.max(...probe.getImageData(4, 4, 1, 1).data.slice(0, 3)) < 20) faults.add('empty');
    }
    return { order: names.join(' '), faults: [...faults] };
  });
  expect('plt4 plt0 plt3 plt1 plt4 plt0 plt3 plt1').toContain(seen.order);
  expect(seen.faults).toEqual([]);
  expect([started, page.workers().length]).toEqual([0, 2]);

  await pickFiles(page, 'test/fixtures/chombo/tiny/plot.000001.3d.hdf5');
  await idle(page);
  await expect.poll(() => page.workers().length).toBe(1);
  expect(await page.locator('.timeline').count()).toBe(0);
});
