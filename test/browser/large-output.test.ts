import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { writeCall } from '../../src/worker/server-messages';
import { scratchFolder } from '../support/command';
import { ballAt, SIDE, SPIKE, writeCube } from '../support/large-files';
import { builtSite, idle, pickFiles, pictureOf, setView, viewOf } from '../support/site';

const openPage = builtSite({ expectedErrors: /404|ERR_CONNECTION/ });
const folder = mkdtempSync(join(tmpdir(), 'amrscope-'));
const CUBE = join(folder, 'ball.fits');
beforeAll(() => writeCube(CUBE, SIDE, ballAt));
afterAll(() => rmSync(folder, { recursive: true }));

const ZOOM = { mode: 'slice', center: [170, 140, 160], width: 60 };
const withCores = (cores) => `Object.defineProperty(navigator, 'hardwareConcurrency', { value: ${cores} })`;
/** Notes the methods that the page asks its workers for. */
const RECORDING = `
  window.methods = [];
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message, transfer) {
    window.methods.push(message.path?.[0]);
    postMessage.call(this, message, transfer);
  };`;

async function serve(path, cache, ...flags) {
  const script = fileURLToPath(new URL('../../dist-cli/amrscope.js', import.meta.url));
  const child = spawn(process.execPath, [script, path, '--no-open', ...flags], {
    env: { ...process.env, AMRSCOPE_CACHE: cache },
  });
  onTestFinished(() => child.kill());
  const [link] = await once(createInterface(child.stdout), 'line');
  return { link, stop: () => child.kill() && once(child, 'exit') };
}

async function zoomed(page) {
  await setView(page, ZOOM);
  const { digest, colors } = await pictureOf(page);
  expect(colors).toBeGreaterThan(50);
  return { digest, view: await viewOf(page) };
}

test('one worker, three workers and the server give the same picture, and the server sends little of the file', async () => {
  const pictures = [];
  for (const cores of [1, 3]) {
    const page = await openPage('#mode=slice', { before: withCores(cores) });
    await pickFiles(page, CUBE);
    pictures.push(await zoomed(page));
    expect(page.workers().length).toBe(cores);
  }
  const cache = scratchFolder();
  const { link } = await serve(CUBE, cache, '--threads', '5');
  const page = await openPage(new URL(link).origin);
  const sizes = [];
  page
    .context()
    .on(
      'requestfinished',
      (request) => request.url().includes('amrscope-files') && sizes.push(request.sizes()),
    );
  await page.goto(`${link}&mode=slice`);
  await idle(page);
  pictures.push(await zoomed(page));
  expect(pictures.slice(1)).toEqual([pictures[0], pictures[0]]);

  // The probe, a profile and a file of values are measured beside the data too.
  await page.getByText('data runs from 1 to 1e6').waitFor();
  await setView(page, { plot: 'profile', plotFrom: [151, 151, 151], plotTo: [300, 151, 151] });
  await page.getByRole('img', { name: /data against/ }).waitFor();
  const fits = await page.evaluate(async () =>
    (await window.amrscope.values({ width: 40, height: 30 })).text(),
  );
  expect(fits).toMatch(/^SIMPLE .*NAXIS1 += +40/s);
  await page.getByRole('button', { name: 'Fit the colours' }).click();
  expect((await viewOf(page)).max).toBe(SPIKE.value);
  const sent = (await Promise.all(sizes)).reduce((sum, { responseBodySize }) => sum + responseBodySize, 0);
  expect([sent > 0, sent < 0.08 * statSync(CUBE).size]).toEqual([true, true]);
  expect([readdirSync(cache).length, readdirSync(folder)]).toEqual([1, ['ball.fits']]);
});

test('the page keeps the pass over a dropped file, until the file changes', async () => {
  const page = await openPage('#mode=slice', { before: RECORDING });
  const shardsOfOpening = async () => {
    await page.goto('about:blank');
    await page.goBack();
    await idle(page);
    await pickFiles(page, CUBE);
    return page.evaluate(() => window.methods.filter((method) => method === 'passShard').length);
  };
  expect(await shardsOfOpening()).toBeGreaterThan(0);
  const { digest } = await zoomed(page);
  expect(await shardsOfOpening()).toBe(0);
  expect((await zoomed(page)).digest).toBe(digest);
  utimesSync(CUBE, 1e9, 1e9);
  expect(await shardsOfOpening()).toBeGreaterThan(0);
});

test('a server that is gone leaves the coarser picture, and says so', async () => {
  const { link, stop } = await serve(CUBE, scratchFolder());
  const page = await openPage(`${link}&mode=slice`);
  await stop();
  await setView(page, ZOOM);
  expect(await page.getByRole('alert').textContent()).toMatch(
    /ball.fits: The connection to its server was lost.*coarser levels stay/s,
  );
  expect((await pictureOf(page)).colors).toBeGreaterThan(50);
});

test('the server runs only the listed methods, on the outputs that it serves, for those who have its key', async () => {
  const data = scratchFolder();
  const [served, beside] = ['a.fits', 'b.fits'].map((name) => writeCube(join(data, name), 8, () => 5));
  const { link } = await serve(served, scratchFolder());
  const address = new URL(decodeURIComponent(link.split('#src=')[1]), link).href;
  const [, root, output] = /^(.*amrscope-files\/\w+\/)(.*)$/.exec(address);
  const statusOf = async (change, base = root, method = 'GET') => {
    const call = {
      visit: 'a',
      output,
      priority: 5,
      method: 'probe',
      args: [[1, 1, 1], ['data']],
      ...change,
    };
    const response = await fetch(`${base}?call=${writeCall(call)}`, { method });
    await response.arrayBuffer();
    return response.status;
  };
  expect(await statusOf({})).toBe(200);
  const refused = [
    { output: output.replace('a.fits', 'b.fits') },
    { output: `../${output}` },
    { output: beside },
    { method: 'exportData' },
    { args: 7 },
  ];
  expect(await Promise.all(refused.map((change) => statusOf(change)))).toEqual(refused.map(() => 404));
  expect([
    await statusOf({}, root.replace(/\w+\/$/, `${'0'.repeat(24)}/`)),
    await statusOf({}, root, 'POST'),
  ]).toEqual([404, 405]);
});
