import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeBigChombo } from '../../bench/data/chombo';
import { faultyServer } from '../support/faulty-server';
import { builtSite, idle, pickFiles, pictureOf } from '../support/site';

const folder = mkdtempSync(join(tmpdir(), 'amrscope-'));
const file = writeBigChombo(folder, { size: 1 / 16 });
const server = await faultyServer(readFileSync(file));
const visit = builtSite({ expectedErrors: /Failed to load resource|CORS policy/ });
afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

const SMALL = { viewport: { width: 480, height: 320 } };
const open = (page, fault) => page.evaluate((url) => window.amrscope.open(url), server.urlOf(fault));

test('a faulty server gives the same picture as the file on disk', async () => {
  const page = await visit('', SMALL);
  await pickFiles(page, file);
  const { digest, colors } = await pictureOf(page);
  expect(colors).toBeGreaterThan(100);
  for (const fault of ['drops', 'stalls', 'busy', 'gzips', 'no-range']) {
    await open(page, fault);
    expect((await pictureOf(page)).digest, fault).toBe(digest);
  }
  const strikes = (fault) => server.requestsOf(fault).filter(({ struck }) => struck).length;
  expect(['drops', 'stalls', 'busy'].map(strikes)).toEqual([2, 1, 2]);
});

test('the Open URL box names what went wrong, keeps the address, and sends no cookie', async () => {
  const page = await visit('', SMALL);
  await page
    .context()
    .addCookies([{ name: 'login', value: 'secret', url: new URL('/', server.urlOf('')).href }]);
  const box = page.getByRole('textbox', { name: 'Address' });
  const enter = async (text) => {
    await box.fill(text);
    await box.press('Enter');
    await idle(page);
  };
  const alert = () => page.getByRole('alert').filter({ hasText: /./ }).innerText();
  const ask = () => page.getByRole('button', { name: 'Open URL' }).press('Enter');

  await ask();
  await enter('/scratch/plot.hdf5');
  expect(await alert()).toMatch(/starts with https/);
  await enter(server.urlOf('no-cors'));
  expect(await alert()).toMatch(/Access-Control-Allow-Origin/);
  await ask();
  expect(await box.inputValue()).toBe(server.urlOf('no-cors'));
  await enter(server.urlOf('changes'));
  expect(await alert()).toMatch(/changed on the server/);
  await ask();
  await box.press('Enter');
  await page.waitForURL((url) => url.hash.includes(`src=${server.urlOf('changes')}`));

  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByRole('button', { name: 'URL…' }).click();
  await enter(`${new URL('../page/', server.urlOf('sound'))}#src=../sound/plot.hdf5&field=temperature`);
  expect(await page.evaluate(() => window.amrscope.getView().field)).toBe('temperature');
  const sent = server.requestsOf('sound').flatMap(({ headers }) => Object.keys(headers));
  expect(sent).toContain('range');
  expect(sent).not.toContain('cookie');
});
