// The peak memory of a short and a long film: npm run build && npx tsx bench/reading/film-memory.ts [RASTERISER]
import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { RASTERISERS, type Rasteriser } from '../../scripts/chromium';
import { serveFolder } from '../../scripts/static-server';
import { findChromium } from '../../src/cli/render/chromium';
import { formatTable } from '../../src/cli/terminal/terminal';
import { writeLink } from '../../src/view/link/link';
import type { View } from '../../src/view/view';
import { COSMOLOGY } from './first-picture';
import { fromHere } from './processes';

/** At a low frame rate the encoder spends more bytes on each frame. */
const [WIDTH, HEIGHT, FPS] = [640, 360, 2];
const SECONDS = [30, 450];
const SAMPLE_MILLISECONDS = 250;

/** A ramp of 32 stripes makes frames that hardly compress, so that the file grows quickly. */
const STRIPES = Array.from({ length: 32 }, (_, n) => ({ at: n / 31, color: n % 2 ? '#ffe010' : '#1020c0' }));
const KEYFRAMES: Partial<View>[] = [0.1, 0.9].map((z) => ({
  mode: 'slice',
  ramp: STRIPES,
  width: 1,
  center: [0.5, 0.5, z],
}));

const folder = mkdtempSync(join(tmpdir(), 'amrscope-bench-'));
const rasteriser = (process.argv[2] ?? 'llvmpipe') as Rasteriser;

const readOr = (path: string): string => {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
};

/** Of all processes below this one, without the pages of files, and with shared pages counted once. Linux only. */
function megabytesInUse(): number {
  const parents = new Map(
    readdirSync('/proc')
      .filter(Number)
      .map((id) => [Number(id), Number(/^PPid:\s*(\d+)/m.exec(readOr(`/proc/${id}/status`))?.[1])]),
  );
  const isOurs = (id?: number): boolean =>
    Boolean(id) && (id === process.pid || isOurs(parents.get(Number(id))));
  return [...parents]
    .filter(([, parent]) => isOurs(parent))
    .flatMap(([id]) => [...readOr(`/proc/${id}/smaps_rollup`).matchAll(/^Pss_(?:Anon|Shmem):\s*(\d+)/gm)])
    .reduce((sum, [, kilobytes]) => sum + Number(kilobytes) / 1024, 0);
}

/** `film` resolves to the size of its file. */
async function measure(film: () => Promise<number>): Promise<string[]> {
  let peak = 0;
  const timer = setInterval(() => {
    peak = Math.max(peak, megabytesInUse());
  }, SAMPLE_MILLISECONDS);
  const bytes = await film().finally(() => clearInterval(timer));
  return [(bytes / 2 ** 20).toFixed(0), peak.toFixed(0)];
}

/** With a profile on disk: a private window keeps even its file system in memory. */
async function inPage(format: string, seconds: number): Promise<number> {
  const [server, profile] = [await serveFolder(fromHere('../../dist')), join(folder, 'profile')];
  const browser = await chromium.launchPersistentContext(profile, {
    executablePath: await findChromium(),
    args: RASTERISERS[rasteriser],
    viewport: { width: 640, height: 400 },
  });
  try {
    const page = await browser.newPage();
    await page.goto(`${server.url}#src=${COSMOLOGY}&mode=slice`);
    const request = {
      kind: 'keyframes',
      keyframes: KEYFRAMES,
      format,
      width: WIDTH,
      height: HEIGHT,
      seconds,
      fps: FPS,
    };
    const film = `amrscope.idle().then(() => amrscope.film(${JSON.stringify(request)}))`;
    return await page.evaluate<number>(
      `${film}.then((film) => new Promise((done) => setTimeout(done, 1000, film.size)))`,
    );
  } finally {
    await browser.close();
    server.close();
    rmSync(profile, { recursive: true });
  }
}

async function byCommand(seconds: number): Promise<number> {
  const out = join(folder, `${seconds}.mp4`);
  const keyframes = KEYFRAMES.flatMap((view) => ['--keyframe', writeLink({ sources: [], view })]);
  const film = `--film keyframes --size ${WIDTH}x${HEIGHT} --seconds ${seconds} --fps ${FPS}`.split(' ');
  const [command, data] = [fromHere('../../dist-cli/amrscope.js'), fromHere(`../../public/${COSMOLOGY}`)];
  await promisify(execFile)(
    process.execPath,
    [command, 'render', data, ...film, ...keyframes, '--out', out],
    {
      env: { ...process.env, AMRSCOPE_RASTERISER: rasteriser },
    },
  );
  return statSync(out).size;
}

const makers: Record<string, (seconds: number) => Promise<number>> = {
  'page, MP4': (seconds) => inPage('mp4', seconds),
  'page, PNGs': (seconds) => inPage('png', seconds),
  'command, MP4': byCommand,
};
try {
  const rows = [['made by', 'frames', 'file MB', 'peak MB']];
  for (const [by, make] of Object.entries(makers))
    for (const seconds of SECONDS)
      rows.push([by, `${seconds * FPS}`, ...(await measure(() => make(seconds)))]);
  console.log(formatTable(rows, 1).join('\n'));
} finally {
  rmSync(folder, { recursive: true });
}
