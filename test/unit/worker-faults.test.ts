import { expose } from 'comlink';
import { afterEach, expect, test, vi } from 'vitest';
import { DatasetWorker } from '../../src/worker/dataset-worker';
import { lacksMemory } from '../../src/worker/faults';
import { worded } from '../../src/worker/open-dataset';
import { ReaderThread } from '../../src/worker/reader-thread';

const TASK = { signal: new AbortController().signal, onProgress() {} };
const BUDGET = { bytes: 2 ** 28, textureSide: 2048, patches: [[0]] };
const LARGE = { path: 'plot', patches: { levels: [{ boxes: Float64Array.of(0, 0, 0, 512, 512, 512) }] } };

afterEach(() => vi.unstubAllGlobals());

/** A large output whose workers call `onShare` as they read. `build` answers with the number of shares. */
function largeOutput(onShare) {
  const running = new Set();
  class FakeWorker extends EventTarget {
    channel = new MessageChannel();
    constructor() {
      super();
      running.add(this);
      this.channel.port1.onmessage = ({ data }) => this.dispatchEvent(new MessageEvent('message', { data }));
      const crash = (type = 'error') => new Promise(() => this.dispatchEvent(new Event(type)));
      const reader = {
        open: () => LARGE,
        cancel() {},
        shareCount: (_field, _budget, workers) => workers,
        readShare: async (_field, _budget, share) => (await onShare(share, crash)) ?? SHARE,
        build: (_field, _budget, _onProgress, shares) => shares.length,
      };
      expose(reader, this.channel.port2);
    }
    postMessage(message, transfer) {
      this.channel.port1.postMessage(message, transfer);
    }
    terminate() {
      running.delete(this);
      this.channel.port1.close();
    }
  }
  vi.stubGlobal('Worker', FakeWorker);
  vi.stubGlobal('navigator', { hardwareConcurrency: 3 });
  const worker = new DatasetWorker(new ReaderThread({ files: [] }, 'plot'), 'plot');
  return {
    worker,
    running,
    build: () => worker.open(TASK).then(() => worker.build('density', BUDGET, TASK)),
  };
}

const SHARE = { arrays: { values: { columns: [] }, states: { columns: [] } } };

const runOutOfMemory = () => Promise.reject(worded(new RangeError('Array buffer allocation failed'), 'plot'));

test('a sound team shares the reading', async () => {
  const { build, worker, running } = largeOutput(() => {});
  expect([await build(), running.size]).toEqual([3, 3]);
  worker.close();
});

test.each([
  ['crashes', (crash) => crash()],
  ['sends what the page cannot take', (crash) => crash('messageerror')],
  ['runs out of memory', runOutOfMemory],
])('when a member of the team %s, one worker reads it all', async (_, fail) => {
  const { build, worker, running } = largeOutput(({ index }, crash) =>
    index === 2 ? fail(crash) : undefined,
  );
  expect([await build(), running.size]).toEqual([1, 1]);
  worker.close();
});

test('a worker that lacks memory by itself too says so, in a way that the page can tell', async () => {
  const { build, worker } = largeOutput(runOutOfMemory);
  const error = await build().catch((each) => each);
  expect([error.message, lacksMemory(error)]).toEqual([
    expect.stringMatching(/^plot: .*out of memory/),
    true,
  ]);
  worker.close();
});

test("each engine's lack of memory is known, and a file's text is not taken for one", () => {
  const faults = [
    'out of memory',
    new RangeError('Out of memory'),
    new WebAssembly.RuntimeError('Aborted(OOM)'),
  ];
  expect(faults.map(lacksMemory)).toEqual([true, true, true]);
  expect(
    [new Error('No field "out of memory"'), new RangeError('Invalid array length')].some(lacksMemory),
  ).toBe(false);
});
