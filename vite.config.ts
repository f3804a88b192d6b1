import react from '@vitejs/plugin-react';
import { defineConfig, type UserConfig } from 'vite';
import { licenses } from './scripts/build/licenses.ts';
import { policyTag } from './scripts/build/policy-tag.ts';
import { copyHdf5, HDF5_FOLDER, linkHdf5 } from './scripts/build/shared-hdf5.ts';

const { note, write } = licenses();

const site: UserConfig = {
  // Relative addresses let the built site work from any sub-path.
  base: './',
  // A missing part of a dataset must be a 404, not the page.
  appType: 'mpa',
  plugins: [react(), policyTag(), copyHdf5('assets'), note(), write()],
  worker: {
    format: 'es',
    plugins: () => [linkHdf5('.'), note()],
    // No chunk may import the worker's entry: WebKit would run it a second time, and two readers would answer.
    rolldownOptions: {
      output: {
        codeSplitting: {
          groups: [
            { name: 'reader', tags: ['$initial'], test: (id) => !id.endsWith('/src/worker/worker.ts') },
          ],
        },
      },
    },
  },
  // Found late, these would make the dev server reload the page and lose the dropped files.
  optimizeDeps: { entries: ['index.html', 'src/worker/worker.ts'] },
  build: {
    chunkSizeWarningLimit: 1200,
    cssCodeSplit: false,
    rolldownOptions: {
      input: { index: 'index.html', amrscope: 'src/library/browser.ts' },
      preserveEntrySignatures: 'exports-only',
      output: {
        entryFileNames: ({ name }) => (name === 'amrscope' ? '[name].js' : 'assets/[name]-[hash].js'),
      },
    },
  },
};

const SITE_ASSETS = '../dist/assets';

const command: UserConfig = {
  publicDir: false,
  plugins: [linkHdf5(SITE_ASSETS), copyHdf5(SITE_ASSETS), note(), write()],
  define: { 'import.meta.env.HDF5_FILTERS': JSON.stringify(`${SITE_ASSETS}/${HDF5_FOLDER}`) },
  ssr: { noExternal: true, external: ['playwright-core'] },
  build: {
    ssr: true,
    ssrEmitAssets: true,
    outDir: 'dist-cli',
    target: 'node20',
    rolldownOptions: {
      input: {
        amrscope: 'src/cli/main.ts',
        library: 'src/library/node.ts',
        'reader-thread': 'src/cli/server/reader-thread.ts',
        vite: 'src/library/node-vite-plugin.ts',
      },
      // All in one folder, so that each finds the site by the same relative path.
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
};

export default defineConfig(({ mode }) => (mode === 'cli' ? command : site));
