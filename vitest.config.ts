import { defineConfig } from 'vitest/config';

const project = (name: string, options = {}) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.ts`],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    ...options,
  },
});

// Loading HDF5 and the readers anew for each file would take a third of the time.
const IN_NODE = { isolate: false, maxWorkers: '100%' };

export default defineConfig({
  test: {
    projects: [
      project('unit', IN_NODE),
      // A software rasteriser takes every core, so browser files run one at a time.
      project('browser', { fileParallelism: false, sequence: { groupOrder: 1 } }),
      project('reference', IN_NODE),
      // Other people's programs judge our files. .ci/run installs them.
      project('peers', { maxWorkers: '100%' }),
    ],
  },
});
