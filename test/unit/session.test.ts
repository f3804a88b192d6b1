import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { openUrls, redo, showField, undo } from '../../src/session/commands';
import { followLink } from '../../src/session/links';
import { listOutputs, showOutput, stepBy } from '../../src/session/series';
import { foregroundJob, isOpening, requestedStep } from '../../src/session/state';
import { readLink } from '../../src/view/link/link';
import { scratchFolder } from '../support/command';
import { nodeSession, standInDisplay, writeOutput } from '../support/node-session';

const folder = mkdtempSync(join(tmpdir(), 'amrscope-'));
afterAll(() => rmSync(folder, { recursive: true }));
const [RUN, LONE, BAD] = ['run', 'lone', 'notes.txt'].map((name) => join(folder, name));
const COSMOLOGY = fileURLToPath(new URL('../../public/samples/cosmology/RD0005', import.meta.url));

// A field's values follow from its place in the file, so each output has other ones under the same name.
const ORDERS = { plt0: 'cba', plt1: 'bca', plt2: 'abc', lone: 'acb' };
for (const [n, [name, order]] of Object.entries(ORDERS).entries())
  writeOutput(name === 'lone' ? folder : RUN, name, n, { fields: [...order], levels: 2 });
writeFileSync(BAD, 'Run 12 crashed at step 400.');

const lookAt = ({ displayed: { dataset, view } }) => ({
  name: dataset.summary.name,
  field: view.field,
  azimuth: view.azimuth,
  colorField: view.colorField,
});

async function opened(path, options, display) {
  const made = nodeSession(options, display);
  void openUrls(made.session, [path]);
  await made.drain();
  return made;
}

const FIRST = { azimuth: -60, colorField: null };
const NEWEST = {
  [RUN]: { name: 'plt2', field: 'a', ...FIRST },
  [LONE]: { name: 'lone', field: 'a', ...FIRST },
};

/** Each does what a user would, and says what that user then expects, from what they expected before. */
const COMMANDS = {
  open(session, _, n) {
    const path = [RUN, LONE, BAD][n % 3];
    void openUrls(session, [path]);
    return NEWEST[path] ?? { ...lookAt(session), fails: true };
  },
  field(session, wanted, n) {
    const base = isOpening(session.state) ? lookAt(session) : wanted;
    void showField(session, 'abc'[n % 3]);
    return { ...base, field: 'abc'[n % 3] };
  },
  output(session, wanted, n) {
    if (!session.state.series) return wanted;
    const base = isOpening(session.state) ? lookAt(session) : wanted;
    void showOutput(session, `plt${n % 3}`);
    return { ...base, name: `plt${n % 3}` };
  },
  set(session, wanted, n) {
    const part = n % 2 ? { azimuth: n } : { colorField: [null, 'a', 'b'][n % 3] };
    session.setView(part);
    return isOpening(session.state) && !wanted.fails ? wanted : { ...wanted, ...part };
  },
  link(session, _, n) {
    const view = { field: 'abc'[n % 3], azimuth: n, colorField: null };
    const name = session.state.series ? `plt${(n >> 2) % 3}` : 'lone';
    followLink(session, readLink(`file=${name}&field=${view.field}&azimuth=${n}`));
    return { name, ...view };
  },
  cancel(session) {
    if (!session.state.requested) return undefined;
    session.cancel();
    return lookAt(session);
  },
  undo(session, wanted) {
    const { state, undoHistory } = session;
    const step = state.history.views[state.history.index - 1];
    const takesBack = undoHistory.awaitsData && (isOpening(state) || state.requested?.field !== undefined);
    const goesOn = requestedStep(state) && !(takesBack && state.requested.link);
    const name = goesOn ? wanted.name : lookAt(session).name;
    undo(session);
    if (takesBack) return { ...lookAt(session), name };
    return step && { name, field: step.field, azimuth: step.azimuth, colorField: step.colorField };
  },
};

test('whatever the order of commands and arrivals, what is displayed in the end is what was last requested', async () => {
  const action = fc.tuple(
    fc.constantFrom(...Object.keys(COMMANDS), 'deliver', 'deliver', 'deliver'),
    fc.nat(90),
  );
  const property = fc.asyncProperty(
    fc.array(action, { maxLength: 16, size: 'max' }),
    fc.nat(5),
    async (actions, choice) => {
      const { session, readers, display, drain } = await opened(RUN);
      let wanted = NEWEST[RUN];
      for (const [name, n] of actions) {
        if (name === 'deliver') await readers.deliver(n);
        else {
          if (name !== 'undo') session.undoHistory.beginStep();
          wanted = COMMANDS[name](session, wanted, n) ?? wanted;
          await Promise.resolve();
        }
      }
      await drain(choice);
      const { fails: _, ...expected } = wanted;
      expect(lookAt(session)).toEqual(expected);

      // The values are that field's of that output, and the display has them.
      const { fieldSummary, color, volume, view } = session.displayed;
      const minOf = (field) => (field ? ((ORDERS[expected.name].indexOf(field) + 1) * 111) / 16 : undefined);
      expect([fieldSummary.min, color?.fieldSummary.min]).toEqual(
        [expected.field, expected.colorField].map(minOf),
      );
      expect([display.scene.layers[0].volume === volume, display.view === view]).toEqual([true, true]);
      // A series also has a reader for the next output, and may keep a spare one.
      expect(readers.open.size).toBeLessThanOrEqual(session.state.series ? 3 : 1);
      session.dispose();
      expect([readers.open.size, display.isDisposed]).toEqual([0, true]);
    },
  );
  await fc.assert(property, { numRuns: 400 });
});

test('a failure is typed, and leaves the dataset and the view', async () => {
  const { session, drain } = await opened(LONE);
  const { displayed } = session;
  const failures = [openUrls(session, [BAD]).catch((error) => error)];
  await drain();
  failures.push(showField(session, 'sqrt(').catch((error) => error));
  expect((await Promise.all(failures)).map(({ code }) => code)).toEqual(['data', 'formula']);
  expect(session.displayed).toBe(displayed);
  expect(session.state.error.message).toMatch(/^lone: /);
});

test('an opening that is superseded is cancelled, and says nothing', async () => {
  const { session, drain } = nodeSession();
  const [first, second] = [RUN, LONE].map((path) => openUrls(session, [path]));
  expect(foregroundJob(session.state).kind).toBe('load');
  await drain();
  await expect(first).rejects.toMatchObject({ name: 'AbortError' });
  await second;
  expect([lookAt(session).name, session.state.error]).toEqual(['lone', undefined]);
});

test('the next step is read ahead, and a step passes over outputs that are damaged or lack the field', async () => {
  const run = scratchFolder();
  for (const [n, fields] of ['ab', 'b', 'ab', 'ab', 'ab'].entries())
    writeOutput(run, `plt${n}`, 4 - n, { fields: [...fields] });
  const { session, drain } = await opened(run);
  expect((await listOutputs(session)).map(({ name }) => name)).toEqual([
    'plt4',
    'plt3',
    'plt2',
    'plt1',
    'plt0',
  ]);
  truncateSync(join(run, 'plt2/Level_0/Cell_D_0000'), 200);

  // No reader's answer is let through for this step.
  stepBy(session, 1);
  await session.until(({ requested }) => !requested);
  expect(lookAt(session).name).toBe('plt3');
  stepBy(session, 1);
  await drain();
  expect(lookAt(session)).toMatchObject({ name: 'plt0', field: 'a' });
  expect(session.state.notices.join()).toMatch(/plt2.*plt1: It has no field "a"/);
});

test('undo and redo go through fields, and a gesture is one step', async () => {
  const { session, drain } = await opened(LONE);
  session.undoHistory.beginStep();
  for (const azimuth of [1, 2, 3]) session.setView({ azimuth });
  session.undoHistory.beginStep();
  void showField(session, 'b');
  await drain();
  const seen = [];
  for (const move of [undo, undo, undo, redo, redo]) {
    move(session);
    await drain();
    seen.push(`${lookAt(session).field} ${lookAt(session).azimuth}`);
  }
  expect(seen).toEqual(['a 3', 'a -60', 'a -60', 'a 3', 'b 3']);
});

test('a link waits for its file, and one without a file waits for the data that is being opened', async () => {
  const { session, drain } = nodeSession();
  followLink(session, readLink('file=lone&field=b&azimuth=7'));
  expect(session.state.awaited.file).toBe('lone');
  void openUrls(session, [RUN]);
  followLink(session, readLink('field=c&azimuth=9'));
  await drain();
  expect(lookAt(session)).toMatchObject({ name: 'plt2', field: 'c', azimuth: 9 });
  followLink(session, readLink(`src=${LONE}&field=b&azimuth=7`));
  await drain();
  expect(lookAt(session)).toMatchObject({ name: 'lone', field: 'b', azimuth: 7 });
});

test('a GPU without memory gets less, and one without any leaves what was displayed', async () => {
  let most = 200;
  const display = standInDisplay(({ layers }) => layers[0].volume.tree.level.length <= most);
  const { session, drain } = await opened(COSMOLOGY, {}, display);
  expect(session.displayed.loweredBytes).toBeGreaterThan(0);
  const { displayed } = session;
  most = 0;
  void openUrls(session, [LONE]);
  await drain();
  expect([session.displayed === displayed, session.state.error.code]).toEqual([true, 'graphics']);
});

test('a fork shares the data, goes its own way, and outlives the dataset on screen', async () => {
  const { session, readers, drain } = await opened(LONE);
  const fork = session.fork(standInDisplay(), 'figure');
  expect([fork.displayed.volume === session.displayed.volume, readers.open.size]).toEqual([true, 1]);
  void openUrls(session, [RUN]);
  await drain();
  void showField(fork, 'c');
  await readers.drain(fork);
  expect([lookAt(fork), lookAt(session)]).toMatchObject([
    { name: 'lone', field: 'c' },
    { name: 'plt2', field: 'a' },
  ]);
  fork.dispose();
  expect(readers.open.size).toBe(2);
});
