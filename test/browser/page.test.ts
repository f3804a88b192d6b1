import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { expect, onTestFinished, test } from 'vitest';
import { enzoCopy, scratchFolder } from '../support/command';
import { fixture } from '../support/expected';
import { clickIn, dragBy, placeIn, typeInto } from '../support/gestures';
import { builtSite, drop, idle, pickFiles, pickFolder, pictureOf, setView, viewOf } from '../support/site';

const open = builtSite();
const ENZO = fixture('enzo/tiny/DD0001');
const CHOMBO = fixture('chombo/tiny/plot.000001.3d.hdf5');

const named = (page, name) => page.getByLabel(name, { exact: true });
const alertOf = async (page) => (await page.getByRole('alert').allTextContents()).join(' ');
const titleOf = (page) => page.locator('.caption h1').textContent();
const stateOf = async (page) => ({ view: await viewOf(page), picture: (await pictureOf(page)).digest });

async function dropAndWait(page, path) {
  await drop(page, [path]);
  await page.locator('.caption').waitFor();
  await idle(page);
}

async function copiedLink(page) {
  await page.getByRole('button', { name: 'Copy link' }).click();
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

async function tuneRange(page) {
  await page.getByRole('radio', { name: 'Log', exact: true }).first().check();
  await setView(page, { units: 'file' });
  await typeInto(page, 'Minimum', '1e-2');
  const before = await viewOf(page);
  await dragBy(named(page, 'Upper end of the range'), -30, 0);
  const after = await viewOf(page);
  expect(after).toMatchObject({ scale: 'log', min: 0.01 });
  expect(after.max).toBeLessThan(before.max);
}

async function tuneRamp(page) {
  await named(page, 'Grey').click();
  await clickIn(page.locator('.ramp-editor'), [0.25, 0.3]);
  expect((await viewOf(page)).ramp[1]).toEqual({
    at: expect.closeTo(0.25, 1),
    color: expect.stringMatching(/^#(3f|40)\1\1$/),
  });
  await dragBy(named(page, 'Colour key 2'), 65, 0);
  await named(page, 'Colour of the key').fill('#ff8800');
  await named(page, 'Colour key 1').click();
  await page.keyboard.press('Delete');
  expect((await viewOf(page)).ramp).toEqual([
    { at: expect.closeTo(0.5, 1), color: '#ff8800' },
    { at: 1, color: '#ffffff' },
  ]);
}

async function tuneOpacity(page) {
  // The second key lies over the first.
  await setView(page, { opacity: [0.1, 0.12, 1].map((at) => ({ at, opacity: at })) });
  await dragBy(named(page, 'Opacity key 1'), 0, -24);
  expect((await viewOf(page)).opacity.map(({ opacity }) => opacity)).toEqual([
    expect.closeTo(0.35, 1),
    0.12,
    1,
  ]);
}

async function moveCamera(page) {
  const canvas = page.locator('.stage canvas');
  const first = await viewOf(page);
  await dragBy(canvas, 40, 20);
  await page.keyboard.press('g');
  const framed = await viewOf(page);
  expect(framed.azimuth).toBeLessThan(first.azimuth - 10);
  expect(framed.elevation).toBeGreaterThan(first.elevation + 5);

  const zoomAtRight = async () => {
    await page.mouse.move(...(await placeIn(canvas, [0.7, 0.5])));
    await page.mouse.wheel(0, -300);
    await expect.poll(async () => (await viewOf(page)).width).toBeLessThan(0.8 * framed.width);
    await idle(page);
  };
  await zoomAtRight();
  const [dx, dy] = (await viewOf(page)).center.map((value, axis) => value - framed.center[axis]);
  const angle = (framed.azimuth * Math.PI) / 180;
  const toTheRight = dy * Math.cos(angle) - dx * Math.sin(angle);
  expect(toTheRight / framed.width).toBeCloseTo(0.2 * (1 - Math.exp(-0.6)), 2);
  await page.keyboard.press('g');
  expect(await viewOf(page)).toEqual(framed);
  await zoomAtRight();
}

test('drop, tune, copy the link, and get the very same picture in another profile', async () => {
  const page = await open('', { density: 1 });
  await page.getByText('stays on this computer').waitFor();
  await dropAndWait(page, ENZO);
  const first = await pictureOf(page);
  for (const step of [tuneRange, tuneRamp, tuneOpacity, moveCamera]) await step(page);
  const tuned = await stateOf(page);
  expect(tuned.picture).not.toBe(first.digest);
  expect((await pictureOf(page)).colors).toBeGreaterThan(100);

  const other = await open(await copiedLink(page), { density: 1 });
  expect(await other.getByRole('status').textContent()).toContain(await titleOf(page));
  await dropAndWait(other, ENZO);
  expect(await alertOf(other)).toBe('');
  expect(await stateOf(other)).toEqual(tuned);
});

test("a sample's link is enough", async () => {
  const page = await open();
  await page.getByRole('button', { name: /Blast wave/ }).click();
  await setView(page, { azimuth: 15, outlines: true });
  const other = await open(await copiedLink(page));
  expect(await alertOf(other)).toBe('');
  expect(await stateOf(other)).toEqual(await stateOf(page));
});

test('a different file is said to be so, also under the same name', async () => {
  const page = await open();
  await pickFiles(page, CHOMBO);
  await setView(page, { azimuth: 15 });
  const link = await copiedLink(page);
  const buffer = readFileSync(fixture('chombo/anisotropic/aniso.3d.hdf5'));
  for (const name of ['other.hdf5', await titleOf(page)]) {
    const other = await open(link);
    await pickFiles(other, { name, mimeType: '', buffer });
    expect(await alertOf(other)).toContain(`${name} is a different file`);
    expect((await viewOf(other)).azimuth).toBe(15);
  }
});

test('a damaged link keeps what is valid and names the rest', async () => {
  const page = await open('#v=1&azimuth=15&ramp=0:zz&maxLevel=30&elevation=-5');
  await pickFiles(page, CHOMBO);
  expect(await alertOf(page)).toMatch(/"ramp".*"maxLevel"/);
  expect(await viewOf(page)).toMatchObject({ azimuth: 15, elevation: -5 });
});

test('bad input and a cancelled read leave the picture and the view', async () => {
  const page = await open();
  await pickFiles(page, CHOMBO);
  await setView(page, { azimuth: 15 });
  const before = await stateOf(page);
  const [scratch, partial] = [scratchFolder(), scratchFolder()];
  writeFileSync(join(scratch, 'short.hdf5'), readFileSync(CHOMBO).subarray(0, 60_000));
  writeFileSync(join(scratch, 'notes.txt'), 'Run 12 crashed at step 400.\n');
  rmSync(`${enzoCopy({}, partial)}.cpu0000`);
  for (const [path, message] of [
    [join(scratch, 'short.hdf5'), /short\.hdf5.*cut short/],
    [join(scratch, 'notes.txt'), /notes\.txt.*not/],
    [partial, /data0001\.cpu0000/],
  ]) {
    await drop(page, [path]);
    await expect.poll(() => alertOf(page), { timeout: 60_000 }).toMatch(message);
    expect(await stateOf(page)).toEqual(before);
  }

  const silent = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => silent.close().closeAllConnections());
  await once(silent, 'listening');
  const url = `http://127.0.0.1:${silent.address().port}/slow.hdf5`;
  const opening = page.evaluate((url) => window.amrscope.open(url).catch(String), url);
  await once(silent, 'request');
  await page.getByRole('button', { name: 'Cancel' }).click();
  expect(await opening).toContain('cancelled');
  expect(await alertOf(page)).toBe('');
  expect(await stateOf(page)).toEqual(before);
});

function countCalls() {
  window.calls = {};
  const gl = WebGL2RenderingContext.prototype;
  for (const [kind, owner, names] of [
    ['messages', Worker.prototype, ['postMessage']],
    ['uploads', gl, ['texImage3D', 'texSubImage3D', 'texStorage3D']],
    ['draws', gl, ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']],
    ['frames', window, ['requestAnimationFrame']],
    ['historyWrites', History.prototype, ['replaceState', 'pushState']],
  ]) {
    for (const name of names) {
      const original = owner[name];
      owner[name] = function (...args) {
        window.calls[kind] = (window.calls[kind] ?? 0) + 1;
        return original.apply(this, args);
      };
    }
  }
}

test('tuning reads and uploads nothing, history writes are few, and rest costs nothing', async () => {
  const page = await open('', { before: countCalls });
  const takeCalls = () => page.evaluate(() => [window.calls, Object.assign(window, { calls: {} })].at(0));
  await pickFolder(page, ENZO);
  expect(Object.keys(await takeCalls())).toEqual(expect.arrayContaining(['messages', 'uploads', 'draws']));

  const requests = [];
  page.context().on('request', (request) => requests.push(request.url()));
  await tuneRange(page);
  await setView(page, { ramp: [{ at: 0, color: '#ff8800' }], density: 7, emission: 2, contrast: 1 });
  expect(Object.keys(await takeCalls()).filter((kind) => /messages|uploads/.test(kind))).toEqual([]);
  expect(requests).toEqual([]);

  const seconds = await page.evaluate(async () => {
    const started = performance.now();
    for (let azimuth = 1; azimuth <= 100; azimuth++) {
      await window.amrscope.setView({ azimuth });
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    return (performance.now() - started) / 1000;
  });
  // Safari allows 100 in 30 seconds.
  expect((await takeCalls()).historyWrites).toBeLessThan(1 + (100 / 30) * seconds);
  await page.waitForURL(/azimuth=100&/);
  await idle(page);
  await takeCalls();
  await page.waitForTimeout(700);
  expect(await takeCalls()).toEqual({});
});

test('a zip and a Blosc-compressed file open in the page', async () => {
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const name of readdirSync(ENZO))
    await zip.add(`DD0001/${name}`, new Uint8ArrayReader(new Uint8Array(readFileSync(join(ENZO, name)))));
  const page = await open();
  await pickFolder(page, ENZO);
  const unpacked = await stateOf(page);

  await pickFiles(page, fixture('hdf5/chombo-blosc.hdf5'));
  expect([await alertOf(page), await titleOf(page)]).toEqual(['', 'chombo-blosc.hdf5']);
  expect((await pictureOf(page)).colors).toBeGreaterThan(100);
  await pickFiles(page, { name: 'run.zip', mimeType: '', buffer: Buffer.from(await zip.close()) });
  expect(await stateOf(page)).toEqual(unpacked);
});

test('the link that the built command prints opens the data', async () => {
  const script = fileURLToPath(new URL('../../dist-cli/amrscope.js', import.meta.url));
  const command = spawn(process.execPath, [script, '--no-open', ENZO]);
  onTestFinished(() => command.kill());
  const [link] = await Promise.race([once(createInterface(command.stdout), 'line'), once(command, 'close')]);
  expect(link).toMatch(/^http:/);
  const page = await open(link);
  expect([await alertOf(page), await titleOf(page)]).toEqual(['', 'data0001']);
  expect((await pictureOf(page)).colors).toBeGreaterThan(100);
});

// Scripts rely on these. Add to the list, and never take from it.
test('window.amrscope keeps its functions', async () => {
  const page = await open('?embed');
  const names =
    'open getView setView getOutputs setOutput figure values film exportData testComputer idle'.split(' ');
  expect(await page.evaluate(() => Object.keys(window.amrscope))).toEqual(expect.arrayContaining(names));
});
