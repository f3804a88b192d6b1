import react from '@vitejs/plugin-react';
import { defineConfig, type UserConfig } from 'vite';
import { policyTag } from './scripts/build/policy-tag.ts';
import { copyHdf5, HDF5_FOLDER, linkHdf5 } from './scripts/build/shared-hdf5.ts';

const site: UserConfig = {
  // Relative addresses let the built site work from any sub-path.
  base: './',
  // A missing part of a dataset must be a 404, not the page.
  appType: 'mpa',
  plugins: [react(), policyTag(), copyHdf5('assets')],
  worker: { format: 'es', plugins: () => [linkHdf5('.')] },
  // Found late, these would make the dev server reload the page and lose the dropped files.
  optimizeDeps: { entries: ['index.html', 'src/worker/worker.ts'] },
  build: { chunkSizeWarningLimit: 1200, cssCodeSplit: false },
};

const SITE_ASSETS = '../dist/assets';

const command: UserConfig = {
  publicDir: false,
  plugins: [linkHdf5(SITE_ASSETS), copyHdf5(SITE_ASSETS)],
  define: { 'import.meta.env.HDF5_FILTERS': JSON.stringify(`${SITE_ASSETS}/${HDF5_FOLDER}`) },
  ssr: { noExternal: true, external: ['playwright-core'] },
  build: {
    ssr: true,
    outDir: 'dist-cli',
    target: 'node20',
    rolldownOptions: {
      input: { amrscope: 'src/cli/main.ts' },
      // All in one folder, so that each finds the site by the same relative path.
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
};

export default defineConfig(({ mode }) => (mode === 'cli' ? command : site));
