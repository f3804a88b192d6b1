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

export default defineConfig({
  test: {
    projects: [
      project('unit'),
      // A software rasteriser takes every core, so browser files run one at a time.
      project('browser', { fileParallelism: false, sequence: { groupOrder: 1 } }),
      project('reference'),
    ],
  },
});
