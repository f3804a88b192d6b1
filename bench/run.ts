import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { Page } from 'playwright-core';
import { build } from 'vite';
import { launchChromium, RASTERISERS, type Rasteriser } from '../scripts/chromium';
import { serveFolder } from '../scripts/static-server';
import { formatTable } from '../src/cli/terminal/terminal';
import { CASES, type Case } from './cases';
import { isBlank, largestDifference, savePicture, similarity } from './pictures';
import { READING_CASES, runReadingCases } from './reading/cases';

const LEAST_SIMILARITY = 0.98;
const HEADINGS = ['case', 'drawn by', 'median ms', 'least-most', 'times faster', 'similarity'];
const WORK_HEADINGS = [
  'case',
  'drawn by',
  'MB uploaded',
  'KB a frame',
  'samples',
  'searches',
  'bricks',
  'fetches',
];

/** Chromium falls back silently, so only the renderer's name tells what it runs on. */
const IS_NAME_OF: Record<Rasteriser, (name: string) => boolean> = {
  swiftshader: (name) => /swiftshader/i.test(name),
  llvmpipe: (name) => /llvmpipe/i.test(name),
  gpu: (name) => name !== '' && !/swiftshader|llvmpipe|softpipe|basic render/i.test(name),
};

const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

const options = new Command('npm run bench --')
  .addOption(
    new Option('--rasteriser <name...>', 'default: a GPU, or else the other two').choices(
      Object.keys(RASTERISERS),
    ),
  )
  .addOption(
    new Option('--case <name...>', 'default: all but the slow ones').choices([
      ...CASES.map(({ name }) => name),
      ...Object.keys(READING_CASES),
      'large',
    ]),
  )
  .option('--frames <count>', 'timed frames for each median', count, 5)
  .option('--pictures <folder>', 'where the pictures go', fromHere('../node_modules/.cache/bench'))
  .parse()
  .opts<{ rasteriser?: Rasteriser[]; case?: string[]; frames: number; pictures: string }>();

function fail(message: string): void {
  console.error(`FAILED: ${message}`);
  process.exitCode = 1;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A row of times and a row of work for each contender. */
async function rowsOf(
  page: Page,
  rasteriser: Rasteriser,
  each: Case,
): Promise<Record<'time' | 'work', string[]>[]> {
  const request = { name: each.name, frames: options.frames };
  const results = await page.evaluate(({ name, frames }) => window.bench.run(name, frames), request);
  const pictures = results.map(({ picture }) => Buffer.from(picture, 'base64'));
  const last = results.length - 1;
  return results.map(({ times, work, uploaded }, n) => {
    const { name } = each.contenders[n];
    const file = `${rasteriser}-${each.name}-${name.replace(/\W+/g, '-')}.png`;
    savePicture(join(options.pictures, file), pictures[n]);
    const alike = similarity(pictures[n], pictures[last]);
    if (isBlank(pictures[n])) fail(`${file} is blank.`);
    else if (!(alike >= (each.leastSimilarity ?? LEAST_SIMILARITY))) {
      fail(`${file} is unlike the picture of ${each.contenders[last].name}.`);
    }
    const difference = largestDifference(pictures[n], pictures[last]);
    if (difference > (each.mostDifference ?? 255)) fail(`${file} is off by ${difference} of 255.`);
    const spread = [Math.min(...times), Math.max(...times)].map((time) => time.toFixed(0)).join('-');
    const ratio = median(results[last].times) / median(times);
    const compared = n === last ? [] : [ratio.toFixed(2), alike.toFixed(3)];
    const counts = work ? [work.samples, work.searches, work.visits, work.fetches] : [];
    const amounts = [uploaded.first / 1e6, uploaded.perFrame / 1e3, ...counts];
    return {
      time: [each.name, name, median(times).toFixed(1), spread, ...compared],
      work: [each.name, name, ...amounts.map((amount) => amount.toFixed(1))],
    };
  });
}

/** False where the machine lacks this rasteriser. */
async function runOn(rasteriser: Rasteriser, url: string): Promise<boolean> {
  const browser = await launchChromium(rasteriser);
  try {
    const page = await browser.newPage();
    page.on('console', (message) => message.type() === 'error' && fail(message.text()));
    page.on('pageerror', (error) => fail(error.message));
    await page.goto(url);
    const name = await page.evaluate(() => window.bench.rendererName());
    if (!IS_NAME_OF[rasteriser](name)) {
      console.log(`\n${rasteriser}: skipped, as Chromium offers ${name || 'no WebGL2'}.`);
      return false;
    }
    console.log(`\n${rasteriser}: ${name}, Chromium ${browser.version()}`);
    const rows = [{ time: HEADINGS, work: WORK_HEADINGS }];
    for (const each of CASES.filter(({ name, slow }) => options.case?.includes(name) ?? !slow)) {
      rows.push(...(await rowsOf(page, rasteriser, each)));
    }
    const table = (kind: 'time' | 'work'): string =>
      formatTable(
        rows.map((row) => row[kind]),
        2,
      ).join('\n');
    console.log(
      `${table('time')}\n\nTextures sent to the GPU, and the mean work of a pixel:\n${table('work')}`,
    );
    return true;
  } finally {
    await browser.close();
  }
}

async function runAll(url: string): Promise<void> {
  if (!options.rasteriser && (await runOn('gpu', url))) return;
  let ran = false;
  for (const rasteriser of options.rasteriser ?? (['swiftshader', 'llvmpipe'] as const)) {
    if (await runOn(rasteriser, url)) ran = true;
  }
  if (!ran) fail('Nothing was measured.');
}

/** The tours of the files of 6 and 64 GB, beside the release that built whole volumes. */
function runLargeCase(): void {
  const folder = mkdtempSync(join(tmpdir(), 'amrscope-bench-'));
  const flags = ['--baseline', 'c50d572', '--huge', '--pictures', options.pictures];
  const env = { ...process.env, ...(options.rasteriser && { AMRSCOPE_RASTERISER: options.rasteriser[0] }) };
  try {
    execFileSync('npm', ['run', '--silent', 'bench:large', '--', folder, ...flags], {
      stdio: 'inherit',
      env,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

console.log(`${cpus().length} x ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)} at the start`);
const reading = options.case?.filter((name) => name in READING_CASES) ?? [];
if (reading.length > 0) await runReadingCases(reading, options.rasteriser?.[0] ?? 'swiftshader');
const hasLarge = options.case?.includes('large') ?? false;
if (hasLarge) runLargeCase();
if (reading.length + Number(hasLarge) === options.case?.length) process.exit();
mkdirSync(options.pictures, { recursive: true });
const outDir = mkdtempSync(join(tmpdir(), 'amrscope-bench-'));
const server = await serveFolder(outDir);
try {
  await build({
    root: fromHere('page'),
    publicDir: fromHere('../public'),
    configFile: false,
    logLevel: 'error',
    worker: { format: 'es' },
    build: { outDir, emptyOutDir: true, reportCompressedSize: false },
  });
  await runAll(server.url);
  console.log(`\nThe pictures are in ${options.pictures}`);
} finally {
  server.close();
  rmSync(outDir, { recursive: true });
}
