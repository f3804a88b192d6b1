import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command';
import { fixture } from '../support/expected';
import { builtSite, pickFiles, setView } from '../support/site';

const openPage = builtSite();
const [WIDTH, HEIGHT, FRAMES] = [96, 64, 5];
const run = (program, ...args) =>
  execFileSync(
    program,
    args.flatMap((arg) => (arg.startsWith('-') ? arg.split(' ') : arg)),
  );
const meanError = (a, b) => a.reduce((sum, byte, n) => sum + Math.abs(byte - b[n]), 0) / a.length;
const rgbOf = (path) => PNG.sync.read(readFileSync(path)).data.filter((_, n) => n % 4 < 3);

test('ffmpeg finds the PNG frames in an MP4 and in a WebM', async () => {
  const folder = scratchFolder();
  const page = await openPage('#mode=slice', { viewport: { width: 420, height: 160 } });
  await pickFiles(page, fixture('chombo/tiny/plot.000001.3d.hdf5'));
  // Strong colours that fill the picture, so that a wrong matrix or range shows, and so does a wrong order.
  const keyframes = ['#e02020', '#20d040', '#3040f0'].map((color) => ({ ramp: [{ at: 0, color }] }));
  await setView(page, { width: 0.3, box: false });
  for (const format of ['png', 'mp4', 'webm']) {
    const request = {
      kind: 'keyframes',
      keyframes,
      format,
      width: WIDTH,
      height: HEIGHT,
      seconds: 0.2,
      fps: 25,
    };
    const bytes = await page.evaluate(async (options) => {
      const film = await window.amrscope.film({ ...options, scaleBar: true });
      return [...new Uint8Array(await film.arrayBuffer())];
    }, request);
    writeFileSync(join(folder, `film.${format}`), Buffer.from(bytes));
  }
  run('/usr/bin/python3', '-m zipfile -e', join(folder, 'film.png'), folder);
  const frames = Array.from({ length: FRAMES }, (_, n) => rgbOf(join(folder, `frame_000${n}.png`)));
  expect(meanError(frames[0], frames[1])).toBeGreaterThan(30);

  for (const [format, codec_name] of [
    ['mp4', 'h264'],
    ['webm', 'vp9'],
  ]) {
    const path = join(folder, `film.${format}`);
    const probed = JSON.parse(
      run('ffprobe', '-v error -count_frames -show_streams -show_format -of json', path),
    );
    expect(probed.streams).toMatchObject([
      {
        codec_name,
        width: WIDTH,
        height: HEIGHT,
        nb_read_frames: `${FRAMES}`,
        r_frame_rate: '25/1',
        color_space: 'bt709',
      },
    ]);
    expect(Number(probed.format.duration)).toBeCloseTo(0.2, 3);
    const decoded = run('ffmpeg', '-v error -i', path, '-f rawvideo -pix_fmt rgb24 -');
    for (const [n, frame] of frames.entries())
      expect(meanError(frame, decoded.subarray(n * frame.length))).toBeLessThan(3);
  }

  await page.evaluate('delete window.VideoEncoder');
  const refused = page.evaluate(() => window.amrscope.film({ kind: 'dive' }));
  await expect(refused).rejects.toThrow('cannot encode video. Choose PNG frames');
});

test('the command draws a share, and then only what is lacking', () => {
  const folder = scratchFolder();
  const render = (...flags) => {
    const film = '--film turntable --mode slice --size 32x24 --seconds 1 --fps 4 --json'.split(' ');
    const args = [fixture('amrex/plt00002'), ...film, '--out', join(folder, 'new/f%d.png'), ...flags];
    return spawnSync(process.execPath, ['dist-cli/amrscope.js', 'render', ...args], { encoding: 'utf8' });
  };
  const frame = (n) => join(folder, `new/f${n}.png`);
  expect(JSON.parse(render('--shard', '2/2').stdout)).toMatchObject({ frames: 4, drawn: 2, missing: 2 });
  expect(readdirSync(join(folder, 'new'))).toEqual(['f1.png', 'f3.png']);

  const [kept, cut] = [statSync(frame(1)).ino, readFileSync(frame(3))];
  truncateSync(frame(3), cut.length - 20);
  expect(JSON.parse(render().stdout)).toMatchObject({ drawn: 3, skipped: 1, missing: 0 });
  expect([statSync(frame(1)).ino, readFileSync(frame(3))]).toEqual([kept, cut]);
});

test.for(['mp4', 'webm'])('the command writes a whole %s as the page makes it', (format) => {
  const folder = scratchFolder();
  const out = join(folder, `film.${format}`);
  const film = '--film turntable --mode slice --size 64x48 --seconds 6 --fps 5'.split(' ');
  execFileSync(process.execPath, [
    'dist-cli/amrscope.js',
    'render',
    fixture('amrex/plt00002'),
    ...film,
    '--out',
    out,
  ]);
  expect(readdirSync(folder)).toEqual([`film.${format}`]);
  const probed = JSON.parse(
    run('ffprobe', '-v error -count_frames -show_streams -show_format -of json', out),
  );
  expect(probed.streams).toMatchObject([{ nb_read_frames: '30' }]);
  expect(Number(probed.format.duration)).toBeCloseTo(6, 3);
});
