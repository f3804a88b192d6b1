import { expect, test } from 'vitest';
import { fixture } from '../support/expected';
import { builtSite, pickFiles, pictureOf, viewOf } from '../support/site';

const openPage = builtSite({ expectedErrors: /404|WebGL/ });
const CHOMBO = fixture('chombo/tiny/plot.000001.3d.hdf5');

/** Lists the page's WebGL contexts, and lets a test change the shaders that are compiled from then on. */
function watchWebgl() {
  window.contexts = new Set();
  const { shaderSource } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.shaderSource = function (shader, source) {
    window.contexts.add(this);
    shaderSource.call(this, shader, window.fault ? source.replaceAll(...window.fault) : source);
  };
}

const liveContexts = (page) => page.evaluate(() => [...window.contexts].map((gl) => !gl.isContextLost()));

/** Timing the frames is the slow part, so they get a few pixels. */
function withTinyFrames() {
  const { scissor } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.scissor = function (x, y, width, height) {
    scissor.call(this, x, y, width, Math.min(height, 4));
  };
  let now = 0;
  performance.now = () => {
    now += 200;
    return now;
  };
}

test('the help tests the computer, copies the report, and leaves the view alone', async () => {
  const page = await openPage('', { before: watchWebgl });
  await pickFiles(page, CHOMBO);
  const [view, { digest }] = [await viewOf(page), await pictureOf(page)];
  const isLoaded = () =>
    page.evaluate(() =>
      performance.getEntriesByType('resource').some(({ name }) => /test-computer/.test(name)),
    );
  await page.keyboard.press('?');
  const help = page.getByRole('dialog');
  const button = (name) => help.getByRole('button', { name, exact: true });
  await button('Test this computer').waitFor();
  expect(await isLoaded()).toBe(false);

  for (const stop of [() => button('Cancel').click(), () => page.keyboard.press('Escape')]) {
    await button('Test this computer').click();
    await expect
      .poll(() => liveContexts(page).then((live) => live.filter(Boolean).length), { timeout: 30_000 })
      .toBe(2);
    await stop();
    await expect.poll(() => liveContexts(page).then((live) => live.at(-1)), { timeout: 30_000 }).toBe(false);
    expect(await button('Copy').count()).toBe(0);
  }
  expect(await isLoaded()).toBe(true);

  await page.keyboard.press('?');
  await button('Test this computer').click();
  await button('Copy').click({ timeout: 150_000 });
  await help.getByText('All checks passed. Copied.').waitFor();
  const text = await page.evaluate(() => navigator.clipboard.readText());
  expect(text).toContain(await help.getByLabel('Report').inputValue());
  expect(text).toMatch(/Browser: Mozilla.*GPU: ANGLE.*3D textures \d+/s);
  expect(text.match(/ ok +\d\.\de[-+]\d+ +\d\.\de-\d /g)).toHaveLength(6);
  expect(text).toMatch(/^Volume +512 x 512 +[\d.]+ +[1-9][\d.]+ +[1-9][\d.]+ +[1-9][\d.]+$/m);
  const samplesOf = (name) => Number(text.match(new RegExp(`^${name} +512 x 512 +\\S+ +(\\S+)`, 'm'))[1]);
  expect(samplesOf('Volume of thin gas'), 'long steps are timed too').toBeLessThan(0.8 * samplesOf('Volume'));

  expect(await liveContexts(page)).toEqual([true, false, false, false]);
  expect([await viewOf(page), (await pictureOf(page)).digest]).toEqual([view, digest]);
}, 240_000);

async function reportWith(fault) {
  const page = await openPage('', { before: watchWebgl });
  await page.evaluate(withTinyFrames);
  return page.evaluate((given) => {
    window.fault = given;
    return window.amrscope.testComputer();
  }, fault);
}

test.for([
  ['nothing', undefined, []],
  [
    'filter weights of 4 bits',
    [
      'textureLod(uValues, coord,',
      'textureLod(uValues, round(coord / uTexelSize * 16.0) / 16.0 * uTexelSize,',
    ],
    ['Filtering of floats'],
  ],
  [
    'a lost half cell',
    ['position - 0.5', 'position - 0.45'],
    ['No step between levels', 'A zoom to level 24'],
  ],
  [
    'gaps between segments',
    ['t = segment.exit;', 't = segment.exit + 0.01 * abs(segment.exit);'],
    ['A column through 25 levels', 'Every point drawn by one level', 'Absorption by an even gas'],
  ],
])('the checks find %s', async ([, fault, failing]) => {
  const { passed, checks, problems, text } = await reportWith(fault);
  expect(problems).toEqual([]);
  expect(checks.filter((check) => !check.passed).map(({ name }) => name)).toEqual(failing);
  expect(passed).toBe(failing.length === 0);
  expect(text.match(/FAILED/g) ?? []).toHaveLength(failing.length);
});

test('a shader that the driver refuses is in the report, and the other checks run', async () => {
  const { passed, checks, text } = await reportWith(['float minTransmittance;', '!']);
  expect(passed).toBe(false);
  expect(checks.filter((check) => check.passed)).toHaveLength(5);
  expect(text).toContain('FAILED: Absorption by an even gas: The graphics driver refuses a shader');
});

test('without WebGL2 there is still a report', async () => {
  const page = await openPage();
  const { passed, text } = await page.evaluate(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
    return window.amrscope.testComputer();
  });
  expect(passed).toBe(false);
  expect(text).toMatch(/Browser: .*FAILED: .*WebGL/s);
});
