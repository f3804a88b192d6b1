import { defineConfig } from 'vitest/config';

const SLOW_REFERENCE_TESTS = ['columns', 'every-file', 'samples', 'served-files'].map(
  (name) => `**/${name}.test.ts`,
);

const project = (name: string, options = {}) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.ts`],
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
    projects: [
      project('unit', { setupFiles: 'test/support/seed.ts' }),
      // A software rasteriser takes every core, but a page also waits a lot.
      project('browser', { maxWorkers: 2, sequence: { groupOrder: 1 } }),
      project('reference', { exclude: process.env.AMRSCOPE_THOROUGH ? [] : SLOW_REFERENCE_TESTS }),
      // Other people's programs judge our files. .ci/run installs them.
      project('peers'),
    ],
  },
});
