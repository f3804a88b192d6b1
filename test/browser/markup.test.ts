import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writePlotfile } from '../support/amrex-writer';
import { asDrop, installQuickUser } from '../support/quick-user';
import { builtSite, idle, setView } from '../support/site';

// The test parses the embed code under the page's policy, which forbids its style attribute.
const open = builtSite({ expectedErrors: /inline style/ });
const markup = (word) => `"'><mark id=${word}>&lt;`;
const FIELD = `=${markup('field')}`;
const NAME = `..${markup('name')}\u202e`;

const output = Object.entries({
  ...writePlotfile({ fields: [FIELD] }),
  'plt/job_info': `Inputs File Parameters\nremark = ${markup('attribute')}\n`,
}).map(([path, content]) => [path.replace('plt', NAME), content]);

function noteLettering() {
  window.lettered = [];
  const { fillText } = OffscreenCanvasRenderingContext2D.prototype;
  OffscreenCanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
    window.lettered.push(text);
    fillText.call(this, text, ...rest);
  };
}

test('markup from files and links stays text, in the page and in all that leaves it', async () => {
  const link = new URLSearchParams({
    v: '<mark>',
    file: markup('file'),
    field: markup('asked'),
    mode: 'slice',
  });
  const page = await open(`#${String(link).replaceAll('+', '%20')}`, { before: noteLettering });
  async function expectText(...texts) {
    await idle(page);
    for (const text of texts) await expect.poll(() => page.locator('body').textContent()).toContain(text);
    expect(await page.locator('mark').count()).toBe(0);
  }
  const showTab = (name) => page.getByRole('radio', { name, exact: true }).click();
  await expectText(markup('file'), 'version <mark>');

  const drops = { bad: asDrop({ [markup('bad')]: 'Run 12' }), good: asDrop(Object.fromEntries(output)) };
  await page.evaluate(installQuickUser, drops);
  await page.evaluate(() => window.user.drop('bad'));
  await expectText(markup('bad'));
  await page.evaluate(() => window.user.drop('good'));
  await expectText(NAME, FIELD);
  await page.getByLabel('Dismiss the notice').click();
  await showTab('File');
  await expectText(FIELD, markup('attribute'));

  await setView(page, { plot: 'line' });
  await showTab('Measure');
  await expectText(FIELD);
  const [csv] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Save as CSV').click()]);
  expect(csv.suggestedFilename()).toMatch(/^\w[\w.-]*\.csv$/);
  const [header] = readFileSync(await csv.path(), 'utf8').split('\r\n');
  expect(header).toBe(`start,end,x,y,z,level,"'=""'><mark id=field>&lt;"`);

  await page.getByLabel('Copy embed code').click();
  await expectText('The embed code is copied');
  const made = await page.evaluate(async () => {
    const { body } = new DOMParser().parseFromString(await navigator.clipboard.readText(), 'text/html');
    const { title, src } = body.firstChild;
    await window.amrscope.figure({ width: 64, caption: true, colorBar: true });
    const { name } = await window.amrscope.exportData({ to: 'fits' });
    return { parts: body.childNodes.length, title, src, name, lettered: window.lettered };
  });
  expect(made).toMatchObject({
    parts: 1,
    title: `${NAME} in amrscope`,
    name: expect.stringMatching(/^\w[\w.-]*\.fits$/),
    lettered: expect.arrayContaining([NAME, FIELD]),
  });
  expect(new URLSearchParams(new URL(made.src).hash.slice(1)).get('field')).toBe(FIELD);
});
