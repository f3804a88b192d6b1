import { BlobReader, ZipReader } from '@zip.js/zip.js';
import { expect, test } from 'vitest';
import { fixture } from '../support/expected';
import { builtSite, idle, pickFiles } from '../support/site';

const openPage = builtSite();

const preparation = `
  window.make = (options) => amrscope.film({ kind: 'turntable', width: 32, height: 24, seconds: 1, fps: 6, ...options });
  window.bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());
  window.films = async () => (await navigator.storage.getDirectory()).getDirectoryHandle('films', { create: true });
  window.stored = async () => (await Array.fromAsync((await films()).keys())).sort();`;

async function openWithData(before = '') {
  const page = await openPage('#mode=slice', {
    viewport: { width: 420, height: 160 },
    before: preparation + before,
  });
  await pickFiles(page, fixture('chombo/tiny/plot.000001.3d.hdf5'));
  return page;
}

/** The top-level boxes of an MP4 file, which must fill it exactly. */
function boxesOf(bytes) {
  const file = Buffer.from(bytes);
  const names = [];
  let at = 0;
  for (
    ;
    at < file.length;
    at += file.readUint32BE(at) > 1 ? file.readUint32BE(at) : Number(file.readBigUint64BE(at + 8))
  )
    names.push(file.toString('latin1', at + 4, at + 8));
  expect(at).toBe(file.length);
  return names;
}

test.for([
  ['in a file', '', 3],
  [
    'in Blobs, where the browser has no private file system',
    'delete FileSystemFileHandle.prototype.createWritable;',
    0,
  ],
])('films are made %s', async ([, before, files]) => {
  const page = await openWithData(before);
  const types = await page.evaluate(async () => {
    window.made = [];
    for (const format of ['mp4', 'webm', 'png']) made.push(await make({ format }));
    return made.map(({ type }) => type);
  });
  expect(types).toEqual(['video/mp4', 'video/webm', 'application/zip']);
  expect(await page.evaluate('stored()')).toHaveLength(files);

  const [mp4, webm, zip] = await page.evaluate('Promise.all(made.map(bytesOf))');
  expect(boxesOf(mp4)).toEqual(['ftyp', 'moov', 'free', 'mdat']);
  expect([...webm.subarray(0, 4)]).toEqual([0x1a, 0x45, 0xdf, 0xa3]);
  const entries = await new ZipReader(new BlobReader(new Blob([zip]))).getEntries();
  expect(entries.map(({ filename }) => filename)).toEqual([0, 1, 2, 3, 4, 5].map((n) => `frame_000${n}.png`));
});

test('bytes leave the page while later frames are still to be drawn', async () => {
  const page = await openWithData();
  for (const format of ['mp4', 'webm', 'png']) {
    const { early, size, result } = await page.evaluate(async (given) => {
      const counts = { early: 0, size: 0 };
      let done = 0;
      const film = await make({
        format: given,
        seconds: 20,
        fps: 4,
        onProgress(_, fraction) {
          done = fraction;
        },
        onBytes(bytes, position) {
          counts.size = Math.max(counts.size, position + bytes.length);
          if (done < 0.9) counts.early = counts.size;
        },
      });
      return { ...counts, result: film.size };
    }, format);
    expect([early > size / 2, result], format).toEqual([true, 0]);
  }
  expect(await page.evaluate('stored()')).toEqual([]);
});

test('a film that is cancelled or fails leaves no file', async () => {
  const page = await openWithData();
  const isEmpty = () => expect.poll(() => page.evaluate('stored()'), { timeout: 10_000 }).toEqual([]);
  for (const format of ['webm', 'png']) {
    const cancelled = page.evaluate((given) => {
      const controller = new AbortController();
      const onProgress = (_, fraction) => fraction >= 0.5 && controller.abort();
      return make({ format: given, signal: controller.signal, onProgress });
    }, format);
    await expect(cancelled).rejects.toThrow('abort');
    await isEmpty();
  }

  await page.evaluate(() => {
    FileSystemWritableFileStream.prototype.write = () =>
      Promise.reject(new DOMException('', 'QuotaExceededError'));
  });
  for (const format of ['mp4', 'webm', 'png']) {
    await expect(page.evaluate(`make({ format: '${format}' })`)).rejects.toThrow('no room left for the film');
    await isEmpty();
  }

  await page.evaluate('delete window.VideoEncoder');
  await expect(page.evaluate('make({ width: 64 })')).rejects.toThrow('cannot encode video');
  await isEmpty();
});

test('a later page removes the old films of closed pages, and nothing else', async () => {
  const first = await openWithData();
  const size = await first.evaluate(async () => {
    window.film = await make({ format: 'png' });
    await (await films()).getFileHandle('holiday.mp4', { create: true });
    return film.size;
  });
  const both = await first.evaluate('stored()');
  expect(both).toEqual([expect.stringMatching(/^amrscope-/), 'holiday.mp4']);

  const [context, address] = [first.context(), first.url().split('#')[0]];
  async function storedAfter(minutes) {
    const page = await context.newPage();
    await page.addInitScript(
      `${preparation} const { now } = Date; Date.now = () => now() + ${minutes * 60_000};`,
    );
    await page.goto(address);
    await idle(page);
    await page.waitForTimeout(500);
    return () => page.evaluate('stored()');
  }
  expect(await (await storedAfter(60))()).toEqual(both);
  expect(await first.evaluate('bytesOf(film)')).toHaveLength(size);
  await first.close();
  expect(await (await storedAfter(0))()).toEqual(both);
  await expect.poll(await storedAfter(60)).toEqual(['holiday.mp4']);
});
