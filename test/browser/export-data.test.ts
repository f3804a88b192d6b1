import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BlobReader, Uint8ArrayWriter, ZipReader } from '@zip.js/zip.js';
import { expect, test } from 'vitest';
import { amrscope, scratchFolder } from '../support/command';
import { fixture } from '../support/expected';
import { builtSite, pickFiles } from '../support/site';

const visit = builtSite();
const FILE = fixture('athenapp/tiny.out1.00001.athdf');
/** The header before it holds a new UUID each time. */
const AFTER_UUID = 57;

test('the page exports what the command does, and can be cancelled', async () => {
  const folder = scratchFolder();
  const page = await visit('', { viewport: { width: 460, height: 300 } });
  await pickFiles(page, FILE);
  await page.getByRole('radio', { name: 'Export' }).check();
  const button = page.getByRole('button', { name: 'Export data' });
  const saved = async (): Promise<string> => {
    const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
    await download.saveAs(join(folder, download.suggestedFilename()));
    return join(folder, download.suggestedFilename());
  };

  await page.getByRole('checkbox', { name: 'Log' }).check();
  const entries = await new ZipReader(new BlobReader(new Blob([readFileSync(await saved())]))).getEntries();
  const volumes = join(folder, 'volumes');
  await amrscope('export', FILE, '--to=vdb', '--field=rho', '--log', '--out', volumes);
  expect(entries.map(({ filename }) => filename)).toEqual(readdirSync(volumes));
  for (const entry of entries) {
    const bytes = Buffer.from(await entry.getData(new Uint8ArrayWriter()));
    const wanted = readFileSync(join(volumes, entry.filename));
    expect(bytes.subarray(AFTER_UUID).equals(wanted.subarray(AFTER_UUID))).toBe(true);
  }

  const failures = await page.evaluate(async () => {
    const failure = (options) => window.amrscope.exportData(options).catch(({ name }) => name);
    return [await failure({ to: 'vdb', signal: AbortSignal.timeout(1) }), await failure({ to: 'gif' })];
  });
  expect(failures).toEqual(['TimeoutError', 'TypeError']);

  await page.getByLabel('Format of the data').selectOption('chombo');
  await page.getByLabel('Add a field to export').selectOption('press');
  const fieldsOf = async (...args) =>
    JSON.parse((await amrscope('info', '--stats', '--json', ...args)).stdout).fields;
  const [exported, source] = [await fieldsOf(await saved()), await fieldsOf(FILE)];
  expect(Object.keys(exported)).toEqual(['rho', 'press']);
  expect(exported.press.integral / source.press.integral).toBeCloseTo(1, 12);
});
