import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

// By default every run has the same cases, so that a failure belongs to the change that shows it.
const seed = Number(process.env.AMRSCOPE_SEED ?? 1);
if (!Number.isInteger(seed)) throw new Error('AMRSCOPE_SEED must be a whole number.');
console.log(`Property tests use AMRSCOPE_SEED=${seed}`);

const project = (name: string, options = {}) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.ts`],
    // The command must not fill the cache folder of whoever runs the tests.
    env: { AMRSCOPE_CACHE: resolve(import.meta.dirname, 'node_modules/.cache/passes') },
    provide: { seed },
    setupFiles: 'test/support/seed.ts',
    testTimeout: 180_000,
    hookTimeout: 300_000,
    // Loading HDF5, the readers and Playwright anew for each file would take a third of the time.
    isolate: false,
    maxWorkers: '100%',
    ...options,
  },
});

export default defineConfig({
  test: {
    reporters: ['default', ...(process.env.AMRSCOPE_NO_SKIPS ? ['./test/support/no-skips.ts'] : [])],
    projects: [
      project('unit'),
      // A software rasteriser takes every core, but a page also waits a lot.
      project('browser', { maxWorkers: 2, sequence: { groupOrder: 1 } }),
      project('reference'),
      // Other people's programs judge our files. .ci/run installs them.
      project('peers'),
    ],
  },
});
