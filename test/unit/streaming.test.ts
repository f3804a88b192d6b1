import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { openUrls, showField } from '../../src/session/commands';
import { viewForFoundExtremes } from '../../src/session/found-extremes';
import { stopRefining } from '../../src/session/refinement';
import { listOutputs, stepBy } from '../../src/session/series';
import { jobOf } from '../../src/session/state';
import { scratchFolder } from '../support/command';
import { nodeFiles } from '../support/files';
import { ballAt, SIDE, SPIKE, writeCube } from '../support/large-files';
import { nodeSession, standInDisplay, writeOutput } from '../support/node-session';

const COSMOLOGY = fileURLToPath(new URL('../../public/samples/cosmology/RD0005', import.meta.url));

/** A session whose readers answer at once. `scenes` has all that it has displayed, and `asked` the families it has asked for. */
function streaming({ memory = 0.06, pixels = [200, 200], fail = () => undefined, ...options } = {}) {
  const [scenes, asked] = [[], []];
  const display = Object.assign(standInDisplay(), { pixels });
  const intercept = (method, args) => {
    const failure = method === 'bricks' ? fail(args[0]) : undefined;
    if (method === 'bricks' && !failure) asked.push(...args[0].families);
    return failure;
  };
  const made = nodeSession({ memory, isHeld: false, intercept, ...options }, display);
  const { session } = made;
  session.store.subscribe(
    ({ displayed }) => displayed && displayed.scene !== scenes.at(-1)?.scene && scenes.push(displayed),
  );
  onTestFinished(() => session.dispose());
  /** Resolves to the number of families that the action reads. */
  const reading = async (action) => {
    const before = asked.length;
    await action();
    await session.settled();
    return asked.length - before;
  };
  return { ...made, scenes, asked, reading, view: (part) => reading(() => session.setView(part)) };
}

const keysOf = ({ volume }) => volume.bricks.map(({ level, at }) => `${level} ${at}`).sort();
const deepest = ({ volume }) => Math.max(...volume.tree.level) - volume.baseLevels;
const isFiner = ({ families }) => families[0].level > 0;

test('a zoom sharpens level by level, with every parent resident and the colours of the whole field', async () => {
  const { session, scenes, reading, view } = streaming();
  await reading(() => openUrls(session, [COSMOLOGY]));
  await view({ center: session.displayed.fieldSummary.argmax.center, width: 0.02 });
  expect([deepest(scenes[0]), deepest(session.displayed)]).toEqual([0, 4]);
  expect(new Set(scenes.map(({ view: { min, max } }) => `${min} ${max}`))).toEqual(new Set(['0.018 2260']));
  const tops = scenes.map(({ volume }) => volume.tree.level.filter((level) => level === 0).length);
  expect(new Set(tops).size).toBe(1);
  for (const { volume } of scenes)
    for (const [node, { childCount }] of volume.bricks.entries())
      expect([0, childCount]).toContain(volume.tree.parent.filter((parent) => parent === node).length);
});

test('going back to a view, a field or a colour field reads nothing, and a pan little', async () => {
  const { session, readers, reading, view } = streaming({ memory: 0.1, pixels: [600, 600] });
  await reading(() => openUrls(session, [COSMOLOGY]));
  await view({ mode: 'slice', orthographic: true, azimuth: -90, elevation: 90 });
  const { center } = session.displayed.fieldSummary.argmax;
  await view({ center, width: 0.1 });
  const zoomed = keysOf(session.displayed);
  expect(session.displayed.volume.isWhole).toBe(false);
  expect(await view({ center: center.with(0, center[0] + 0.02) })).toBeLessThan(
    0.3 * session.displayed.families.size,
  );
  expect(await reading(() => showField(session, 'Temperature'))).toBeGreaterThan(0);
  await view({ center });

  const calls = readers.calls.length;
  await showField(session, 'Density');
  // At once, and not after a coarse picture.
  expect(keysOf(session.displayed)).toEqual(zoomed);
  await view({ colorField: 'Temperature' });
  expect([readers.calls.slice(calls), session.displayed.color.layer.bricks.length]).toEqual([
    [],
    zoomed.length,
  ]);
});

test('going back to an output reads nothing', async () => {
  const run = scratchFolder();
  for (const n of [0, 1, 2]) writeOutput(run, `plt${n}`, n, { fields: ['a'], levels: 2 });
  const { session, readers, reading, drain } = streaming({ memory: 8 });
  await reading(() => openUrls(session, [run]));
  await listOutputs(session);
  const walk = async (...directions) => {
    for (const direction of directions) await reading(() => stepBy(session, direction));
    await drain();
  };
  await walk(-1, -1);
  const calls = readers.calls.length;
  await walk(1, 1, -1);
  expect([session.displayed.dataset.summary.name, readers.calls.slice(calls)]).toEqual(['plt1', []]);
});

test("reading ahead in a series brings the view's detail of the next output", async () => {
  const run = scratchFolder();
  for (const n of [1, 2]) writeCube(join(run, `cube${n}.fits`), 144, (i, j, k) => n + i + j * k);
  const { session, readers, reading, view, drain } = streaming({ memory: 0.15 });
  await reading(() => openUrls(session, [run]));
  await view({ mode: 'slice', center: [40, 40, 40], width: 10 });
  await drain();
  const [keys, calls] = [keysOf(session.displayed), readers.calls.length];
  stepBy(session, -1);
  await session.until(({ requested }) => !requested);
  expect([
    session.displayed.dataset.summary.name,
    deepest(session.displayed),
    session.displayed.volume.baseLevels > 0,
  ]).toEqual(['cube1.fits', 0, true]);
  expect([keysOf(session.displayed), readers.calls.slice(calls)]).toEqual([keys, []]);
});

test('a failed read leaves the coarser picture, says so, and is tried again by itself', async () => {
  let failures = 1;
  const { session, reading, drain } = streaming({
    fail: (request) =>
      isFiner(request) && failures-- > 0 ? { code: 'data', message: 'No answer.' } : undefined,
  });
  await reading(() => openUrls(session, [COSMOLOGY]));
  expect([deepest(session.displayed), session.state.error.message]).toEqual([
    0,
    expect.stringMatching(/^No answer. The coarser levels stay.*tried again/),
  ]);
  await drain();
  expect([deepest(session.displayed) > 0, session.state.error]).toEqual([true, undefined]);
});

test('a refinement that is stopped leaves a probe beside it, and the next move starts another', async () => {
  const { session, view } = streaming();
  await openUrls(session, [COSMOLOGY]);
  expect(jobOf(session.state, 'refine')).toBeDefined();
  const probe = session.scheduler.run('probe', (job) =>
    session.displayed.dataset.bricks.measure('probe', [[0.5, 0.5, 0.5], ['Density']], job),
  );
  stopRefining(session);
  await session.settled();
  expect([deepest(session.displayed), session.state.error, (await probe).level >= 0]).toEqual([
    0,
    undefined,
    true,
  ]);
  await view({ azimuth: 5 });
  expect(deepest(session.displayed)).toBeGreaterThan(0);
});

describe('a cube that is too large to read at once', () => {
  const folder = mkdtempSync(join(tmpdir(), 'amrscope-'));
  const CUBE = join(folder, 'ball.fits');
  beforeAll(() => writeCube(CUBE, SIDE, ballAt));
  afterAll(() => rmSync(folder, { recursive: true }));
  const large = { memory: 8, pixels: [900, 900] };

  test('starts as a draft, keeps its colours when the extremes are known, and offers better ones', async () => {
    const { session, scenes, reading } = streaming(large);
    await reading(() => openUrls(session, [CUBE]));
    const [first, last] = [scenes[0], session.displayed];
    expect([
      first.fieldSummary.provisional,
      first.volume.tree.states.every((states) => states === 2),
    ]).toEqual([true, true]);
    expect(first.fieldSummary.max).toBeGreaterThan(95);
    expect(first.fieldSummary.max).toBeLessThan(101);
    expect(last.fieldSummary).toMatchObject({
      min: 1,
      max: SPIKE.value,
      argmax: { center: SPIKE.cell.map((index) => index + 1) },
    });
    expect([last.fieldSummary.provisional, last.view, deepest(last)]).toEqual([undefined, first.view, 0]);
    expect(viewForFoundExtremes(last).max).toBe(SPIKE.value);
    session.setView({ max: 50 });
    expect(viewForFoundExtremes(session.displayed)).toBeUndefined();
  });

  test('has no bricks read that are transparent, or behind opaque gas', async () => {
    const { session, reading, view } = streaming(large);
    await reading(() => openUrls(session, [CUBE]));
    const count = async (part) => {
      await view(part);
      return session.displayed.volume.tree.level.filter(
        (level) => level === session.displayed.volume.baseLevels,
      ).length;
    };
    const visible = await count({ followZoom: false });
    const all = await count({ mode: 'max' });
    expect([all, visible > 0, visible < all / 2]).toEqual([19 ** 3, true, true]);
    // The spike lies in transparent gas, as far as its parent's mean could tell.
    await view({ mode: 'volume', min: 2e5, max: 1e6 });
    expect(keysOf(session.displayed)).toContain(
      `${session.displayed.volume.baseLevels} ${SPIKE.cell.map((index) => index >> 4)}`,
    );

    const opacity = [0, 1].map((at) => ({ at, opacity: 1 }));
    expect(await count({ min: 1, max: 100, opacity, density: 0.1 })).toBe(all);
    const front = await count({ density: 1000 });
    expect([front > 0, front < 0.7 * all]).toEqual([true, true]);
  });

  test('has the peak of a small core, which the sample misses, in its first colours', async () => {
    const valueAt = (i, j, k) =>
      Math.max(ballAt(i, j, 149), 1e4 - 500 * ((i - 21) ** 2 + (j - 283) ** 2 + (k - 37) ** 2));
    const path = writeCube(join(scratchFolder(), 'core.fits'), SIDE, valueAt);
    const { session, scenes } = streaming(large);
    await openUrls(session, [path]);
    expect([scenes[0].fieldSummary.provisional, scenes[0].view.max]).toEqual([true, 1e4]);
  });

  test('is read once for its means on a plain server, with no draft', async () => {
    const filesOf = (paths) => ({ ...nodeFiles(paths), isRemote: true });
    const { session, scenes, reading } = streaming({ ...large, pixels: [50, 50], filesOf });
    await reading(() => openUrls(session, [CUBE]));
    expect([scenes.length, scenes[0].view.max]).toEqual([1, SPIKE.value]);
  });

  test('gets another encoding, and colours, when its sample was all zeros', async () => {
    const path = writeCube(join(scratchFolder(), 'faint.fits'), SIDE, (...cell) =>
      ballAt(...cell) === SPIKE.value ? 1e-30 : 0,
    );
    const { session, reading, view } = streaming(large);
    await reading(() => openUrls(session, [path]));
    await view({ mode: 'max' });
    const { volume, view: shown } = session.displayed;
    expect(shown.max).toBe(1e-30);
    expect((Math.max(...volume.tree.range) * volume.encoding.scale) / 1e-30).toBeCloseTo(1, 6);
    expect(Math.max(...volume.tree.range)).toBeGreaterThan(2 ** 98);
  });
});
