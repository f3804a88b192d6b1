import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/chromium';
import { fixture } from '../support/expected';
import { ballAt, SIDE, writeCube } from '../support/large-files';
import { launchWebKit, onPath, showInFirefox, startScreen } from '../support/other-browsers';
import { serveTour } from '../support/tour';

const folder = mkdtempSync(join(tmpdir(), 'amrscope-'));
/** The large one goes through a draft, a pass that is kept, and the cache of bricks. */
const FILES = { small: fixture('chombo/tiny/plot.000001.3d.hdf5'), large: join(folder, 'ball.fits') };
const SIZES = Object.keys(FILES);
const hasFirefox = onPath('Xvfb') && onPath('firefox-esr');
const hasWebKit = onPath('Xvfb') && onPath('WebKitWebDriver');

let screen: Awaited<ReturnType<typeof startScreen>>;
const chromiumReports = {};

beforeAll(async () => {
  if (!hasFirefox && !hasWebKit) return;
  screen = await startScreen();
  // The others draw with llvmpipe too, so that only the browser differs.
  writeCube(FILES.large, SIDE, ballAt);
  for (const size of SIZES) {
    const [tour, browser] = await Promise.all([serveTour(FILES[size]), launchChromium('llvmpipe')]);
    try {
      await (await browser.newPage()).goto(tour.url);
      chromiumReports[size] = await tour.report;
    } finally {
      await browser.close();
      tour.close();
    }
  }
});
afterAll(() => {
  screen?.close();
  rmSync(folder, { recursive: true });
});

const pixelsOf = (png) =>
  PNG.sync.read(typeof png === 'string' ? Buffer.from(png.split(',')[1], 'base64') : Buffer.from(png));

function expectAsInChromium(size, report) {
  const inChromium = chromiumReports[size];
  expect([inChromium.complaints, report.complaints]).toEqual([[], []]);
  // Read from the file in float64.
  expect(report.values).toEqual(inChromium.values);
  // Measured on the GPU.
  expect(report.view.columnMax / inChromium.view.columnMax).toBeCloseTo(1, 2);
  expect(report.view).toMatchObject({
    field: inChromium.view.field,
    min: inChromium.view.min,
    max: inChromium.view.max,
  });
  for (const name of ['volume', 'projection', 'figure']) {
    const [wanted, found] = [inChromium, report].map((each) => pixelsOf(each[name]));
    expect([found.width, found.height]).toEqual([wanted.width, wanted.height]);
    expect(new Set(wanted.data).size).toBeGreaterThan(100);
    // Rasterisers may differ on which pixels a line covers.
    const differing = wanted.data.filter((byte, n) => Math.abs(byte - found.data[n]) > 2);
    expect(differing.length / wanted.data.length, name).toBeLessThan(0.005);
  }
}

test.skipIf(!hasFirefox).for(SIZES)('Firefox reads and draws a %s output as Chromium does', async (size) => {
  const tour = await serveTour(FILES[size]);
  onTestFinished(tour.close);
  const firefox = showInFirefox(tour.url, screen.env);
  onTestFinished(firefox.close);
  expectAsInChromium(
    size,
    await Promise.race([tour.report, firefox.ended.then(() => ({ complaints: ['Firefox ended'] }))]),
  );
});

test.skipIf(!hasWebKit).for(SIZES)('WebKit reads and draws a %s output as Chromium does', async (size) => {
  const tour = await serveTour(FILES[size]);
  onTestFinished(tour.close);
  const webKit = await launchWebKit(screen.env);
  onTestFinished(webKit.close);
  await webKit.goto(tour.url);
  expectAsInChromium(size, await tour.report);
});
