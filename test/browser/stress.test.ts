import { expect, test } from 'vitest';
import { writePlotfile } from '../support/amrex-writer';
import { fitsFile, linearImage } from '../support/fits-file';
import { countLiveResources, resourcesOf } from '../support/live-resources';
import { asDrop, installQuickUser } from '../support/quick-user';
import { builtSite, idle, pictureOf, viewOf } from '../support/site';

const open = builtSite();
const viewport = { width: 480, height: 240 };

const plotfile = (name, fields, levels = 2) =>
  Object.fromEntries(
    Object.entries(writePlotfile({ fields, levels })).map(([path, bytes]) => [
      path.replace('plt', name),
      bytes,
    ]),
  );

const DROPS = {
  // The same name has other values in each output, and plt1 lacks "a".
  run: asDrop({
    ...plotfile('plt0', ['c', 'b', 'a'], 3),
    ...plotfile('plt1', ['c', 'b']),
    ...plotfile('plt2', ['b', 'a', 'c'], 1),
    ...plotfile('plt3', ['a', 'b', 'c']),
  }),
  folder: asDrop(plotfile('lone', ['a', 'b', 'c'])),
  file: asDrop({ 'cube.fits': fitsFile(linearImage([4, 5, 6], [0, 0, 0], [1, 1, 1])) }),
  bad: asDrop({ 'notes.txt': 'Run 12 crashed at step 400.' }),
  badFolder: asDrop({ 'lone/notes.txt': 'Run 12 crashed at step 400.' }),
  view: asDrop({
    'view.json': JSON.stringify({
      format: 'amrscope view',
      version: 1,
      file: 'cube.fits',
      view: { mode: 'slice', azimuth: 15 },
    }),
  }),
};

async function openWithUser(before = undefined) {
  const page = await open('', { viewport, before });
  await page.evaluate(installQuickUser, DROPS);
  return page;
}

/** All at once, or each after the last has come to rest. */
async function act(page, actions, isPatient = false) {
  await page.evaluate(
    async ([actions, isPatient]) => {
      for (const [name, ...args] of actions) {
        window.user[name](...args);
        if (isPatient) await window.amrscope.idle();
      }
    },
    [actions, isPatient],
  );
  await idle(page);
}

const stateOf = async (page) => ({
  picture: (await pictureOf(page)).digest,
  name: await page.locator('.caption h1').textContent(),
  ...(await viewOf(page)),
});

const drop = (name) => ['drop', name];
const output = (n) => ['output', `plt${n}`];
const field = (name) => ['choose', 'Field', name];
const link = (rest) => ['link', `#${rest}`];
const set = (part) => ['set', part];

test('whatever interrupts a reading, the end is the picture that a patient user gets', async () => {
  const page = await openWithUser();
  /** From the same start, the hasty actions and the direct way must give one state. */
  async function expectSame(start, hasty, direct, known) {
    await act(page, start, true);
    await act(page, hasty);
    const found = await stateOf(page);
    expect.soft(found, JSON.stringify(hasty)).toMatchObject(known);
    await act(page, direct, true);
    expect.soft(await stateOf(page), JSON.stringify(hasty)).toEqual(found);
  }
  const alerts = () => page.getByRole('alert').allTextContents();

  await expectSame([], [drop('bad'), drop('file'), drop('view')], [drop('file'), drop('view')], {
    name: 'cube.fits',
    azimuth: 15,
  });
  const slice = set({ mode: 'slice' });
  await expectSame([], [drop('file'), drop('bad'), drop('folder'), slice], [drop('folder'), slice], {
    name: 'lone',
  });
  expect(await alerts()).toEqual([]);
  const before = await stateOf(page);
  await act(page, [drop('run'), drop('badFolder')]);
  expect(await alerts()).toEqual([expect.stringMatching(/lone|notes/)]);
  expect(await stateOf(page)).toEqual(before);

  const start = link('file=plt3&mode=slice&field=a');
  await expectSame([drop('run'), start], [0, 2, 1, 0, 3, 1, 2].map(output), [start, output(2)], {
    name: 'plt2',
    field: 'a',
  });
  await expectSame([start, output(1)], [output(2)], [start, output(2)], { field: 'a' });
  await expectSame([start], [output(0), start], [start], { name: 'plt3' });
  const other = link('file=plt0&mode=slice&field=b&scale=linear&min=0&max=200&threshold=1&density=5');
  await expectSame([], [field('c'), output(2), drop('folder'), other], [other], { name: 'plt0', field: 'b' });
  await expectSame(
    [start],
    [field('b'), output(2), set({ azimuth: 5 })],
    [start, output(2), field('b'), set({ azimuth: 5 })],
    {
      name: 'plt2',
      field: 'b',
      azimuth: 5,
    },
  );
  await expectSame([start], [other, output(2)], [other, output(2)], { name: 'plt2', field: 'b' });
  await expectSame([start], [field('b'), field('a')], [start], { field: 'a' });
  await expectSame([start], [field('b'), field('c'), ['undo']], [start], { field: 'a' });

  const colored = (name) => link(`mode=max&field=a&colorField=${name}`);
  await expectSame([], [colored('b'), colored('c')], [start, colored('c')], { colorField: 'c' });
  await expectSame([start], [colored('c'), field('b')], [start, colored('c'), field('b')], {
    field: 'b',
    colorField: 'c',
  });
});

test('fifty datasets in turn leave nothing behind', async () => {
  const page = await openWithUser(countLiveResources);
  // Five reach the screen in a round. One more is overtaken, and one is refused.
  const round = [
    [drop('folder'), drop('badFolder')],
    [drop('run'), set({ outlines: true })],
    [output(0)],
    [output(3)],
    [drop('folder'), set({ mode: 'slice', plot: 'line' })],
    [drop('file')],
  ];
  // The first round draws all that there is to draw, so that its programs are compiled.
  await act(page, round.flat(), true);
  const early = await resourcesOf(page);
  await page.evaluate(async (groups) => {
    for (const group of groups) {
      for (const [name, ...args] of group) await window.user[name](...args);
      // It waits for the reading, but not for the final picture.
      await window.user.set({});
    }
  }, Array(9).fill(round).flat());
  await idle(page);
  const late = await resourcesOf(page);
  expect(early.counts).toMatchObject({ worker: 1, objectUrl: 0 });
  expect(late.counts).toEqual(early.counts);
  expect(late.arrayBytes - early.arrayBytes).toBeLessThan(100_000);
  expect(late.objects - early.objects).toBeLessThan(45 * 20);
});
