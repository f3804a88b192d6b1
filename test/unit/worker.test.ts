import { afterEach, expect, test, vi } from 'vitest';
import { writeBigChombo } from '../../bench/data/chombo';
import { open } from '../../src/library/node';
import { DataSource } from '../../src/session/data-source';
import { isOutOfMemory, jobErrorOf } from '../../src/worker/errors';
import { PRIORITIES } from '../../src/worker/protocol';
import { connectLocally } from '../../src/worker/reader';
import { ReaderClient } from '../../src/worker/reader-client';
import { scratchFolder } from '../support/command';
import { nodeFiles } from '../support/files';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const jobOf = (priority = 'picture', rest = {}) => ({
  signal: new AbortController().signal,
  onProgress() {},
  priority: PRIORITIES[priority],
  ...rest,
});

/** A reader on a file of many patches, with a clock that makes each step as long as a whole slice. */
function slowReader() {
  const paths = [writeBigChombo(scratchFolder(), { size: 1 / 8 })];
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
  return {
    paths,
    client: new ReaderClient({
      connect: connectLocally(() => nodeFiles(paths)),
      input: { paths },
      name: 'big',
    }),
  };
}

const WHOLE_PROFILE = ['density', [0.5, 0.5, 0.5], [2, 2, 2], 'log'];

test('a probe is answered during a profile, and a more urgent job overtakes it', async () => {
  const { client } = slowReader();
  const [ended, fractions] = [[], []];
  let others: Promise<unknown>;
  const onProgress = ({ fraction }) => {
    if (fraction === undefined || fractions.push(fraction) > 1) return;
    others = Promise.all([
      client
        .request('statistics', ['density'], jobOf('picture'))
        .then(() => ended.push(['statistics', fractions.length])),
      client
        .request('probe', [[0.5, 0.5, 0.5], ['density']], jobOf('interactive'))
        .then(() => ended.push(['probe', fractions.length])),
    ]);
  };
  await client.request('profile', WHOLE_PROFILE, jobOf('measurement', { onProgress }));
  await others;
  expect(fractions.length).toBeGreaterThan(10);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  // The profile may do the slice that is under way when they arrive.
  expect(ended.map(([method, slices]) => [method, slices <= 2])).toEqual([
    ['probe', true],
    ['statistics', true],
  ]);
});

test('cancelling one job leaves the others, in the library too', async () => {
  const { paths } = slowReader();
  const dataset = await open(paths);
  const controller = new AbortController();
  let reports = 0;
  const onProgress = () => ++reports === 3 && controller.abort();
  const [cancelled, other] = await Promise.allSettled([
    dataset.statistics('density', { signal: controller.signal, onProgress }),
    dataset.statistics('density'),
  ]);
  expect([cancelled.reason.name, reports]).toEqual(['AbortError', 3]);
  expect(other.value).toEqual(await dataset.statistics('density'));
});

const LARGE = {
  path: 'plot',
  outputs: [],
  summary: { name: 'plot', levels: [], leafCells: 1e8 },
  patches: { levels: [] },
};
const never = () => new Promise(() => {});

/** Readers that answer by `methods`, which get their arguments and a way to crash. */
function standInReaders(methods) {
  const running = new Set();
  const connect = ({ onCrash }) => {
    const crash = () => new Promise(() => queueMicrotask(onCrash));
    const connection = {
      call: async (method, _, args) => methods[method](args, crash),
      cancel() {},
      close: () => running.delete(connection),
    };
    running.add(connection);
    return connection;
  };
  return { connect, running };
}

test('a reader that hangs in a cancelled request is replaced, and the other requests go on', async () => {
  vi.useFakeTimers();
  let probes = 0;
  const { connect, running } = standInReaders({
    profile: never,
    probe: () => (probes++ ? { value: 7 } : never()),
  });
  const client = new ReaderClient({ connect, input: { urls: [] }, name: 'plot' });
  const controller = new AbortController();
  const profile = client.request('profile', [], jobOf('measurement', { signal: controller.signal }));
  const probe = client.request('probe', [], jobOf());
  controller.abort();
  await expect(profile).rejects.toMatchObject({ name: 'AbortError' });
  await vi.runAllTimersAsync();
  expect([await probe, running.size]).toEqual([7, 1]);
});

/** Asks each lane of a large output for bricks. `onRequest` may answer in a reader's place. */
async function readInPool(onRequest) {
  let requests = 0;
  const { connect, running } = standInReaders({
    open: () => ({ value: LARGE }),
    bricks: ([{ lane }], crash) => onRequest(lane, running.size, crash) ?? { value: ++requests },
  });
  const source = new DataSource({ connect, cores: 3, memory: 8 }, { files: [] }, 'plot');
  const { bricks } = await source.open(undefined, jobOf());
  const answers = await Promise.all(
    [0, 1, 2].map((lane) => bricks.bricks({ lane }, lane, jobOf()).catch((error) => error)),
  );
  return { answers, readers: [running.size, bricks.lanes] };
}

const runOutOfMemory = () => {
  const { code, message } = jobErrorOf(new RangeError('Array buffer allocation failed'), 'plot');
  return { code, message };
};

test('a pool shares the reading', async () => {
  expect(await readInPool(() => {})).toEqual({ answers: [1, 2, 3], readers: [3, 3] });
});

test.for([
  ['crashes', (crash) => crash()],
  ['runs out of memory', runOutOfMemory],
])('when a member of the pool %s, one reader reads it all', async ([, fail]) => {
  const { answers, readers } = await readInPool((lane, running, crash) =>
    lane === 2 && running > 1 ? fail(crash) : undefined,
  );
  expect([answers.map((answer) => typeof answer), readers]).toEqual([
    ['number', 'number', 'number'],
    [1, 1],
  ]);
});

test('a reader that lacks memory by itself too says so, with a code', async () => {
  const { answers } = await readInPool(runOutOfMemory);
  expect(answers[0]).toMatchObject({
    code: 'memory',
    message: expect.stringMatching(/^plot: .*out of memory/),
  });
});

test("each engine's lack of memory is known, and a file's text is not taken for one", () => {
  const faults = [
    'out of memory',
    new RangeError('Out of memory'),
    new WebAssembly.RuntimeError('Aborted(OOM)'),
  ];
  expect(faults.map(isOutOfMemory)).toEqual([true, true, true]);
  expect(
    [new Error('No field "out of memory"'), new RangeError('Invalid array length')].some(isOutOfMemory),
  ).toBe(false);
});
