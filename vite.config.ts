import react from '@vitejs/plugin-react';
import { defineConfig, type UserConfig } from 'vite';

const site: UserConfig = {
  // Relative addresses let the built site work from any sub-path.
  base: './',
  // A missing part of a dataset must be a 404, not the page.
  appType: 'mpa',
  plugins: [react()],
  worker: { format: 'es' },
  // Found late, these would make the dev server reload the page and lose the dropped files.
  optimizeDeps: { entries: ['index.html', 'src/worker/worker.ts'] },
  // h5wasm carries its WebAssembly inside one 4 MB script, loaded when first needed.
  build: { chunkSizeWarningLimit: 5000 },
};

const command: UserConfig = {
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: 'src/cli/main.ts',
    outDir: 'dist-cli',
    target: 'node20',
    rolldownOptions: { output: { entryFileNames: 'amrscope.js' } },
  },
};

export default defineConfig(({ mode }) => (mode === 'cli' ? command : site));
