import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import type { Plugin } from 'vite';

const MODULES = fileURLToPath(new URL('../../node_modules/', import.meta.url));
const SCRIPT = 'hdf5_util.js';
const BINARY = 'hdf5_util.wasm';

const versionOf = (name: string): string =>
  JSON.parse(readFileSync(join(MODULES, name, 'package.json'), 'utf8')).version;

/** A folder in the site's assets. The versions serve as a cache key. */
export const HDF5_FOLDER = `hdf5-${versionOf('h5wasm')}-${versionOf('h5wasm-plugins')}`;

/**
 * HDF5 and its filters are 9 MB, so the workers, the command and the library all load one copy.
 * `assets` leads from the bundle's scripts to the site's assets.
 */
export function linkHdf5(assets: string): Plugin {
  const folder = `${assets}/${HDF5_FOLDER}`;
  return {
    name: 'link-hdf5',
    apply: 'build',
    enforce: 'pre',
    resolveId: { filter: { id: /\/hdf5_util\.js$/ }, handler: () => ({ id: SCRIPT, external: true }) },
    outputOptions: (options) => ({ ...options, paths: { [SCRIPT]: `${folder}/${SCRIPT}` } }),
    load: {
      filter: { id: /\/libH5Z\w+\.so\?url$/ },
      handler: (id) => `export default ${JSON.stringify(`${folder}/${basename(id, '?url')}`)};`,
    },
  };
}

const LOAD_BINARY = `async function findWasmBinary() {
  const url = new URL('${BINARY}', import.meta.url);
  if (url.protocol === 'file:') return (await import('node:fs/promises')).readFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(url + ' gave HTTP ' + response.status);
  return response.arrayBuffer();
}`;

const READ_BINARY_NOW = `
export function readBinaryNow() {
  const url = new URL('${BINARY}', import.meta.url);
  if (url.protocol === 'file:') return process.getBuiltinModule('node:fs').readFileSync(url);
  const request = new XMLHttpRequest();
  request.open('GET', url, false);
  request.responseType = 'arraybuffer';
  request.send();
  if (request.status !== 200) throw new Error(url + ' gave HTTP ' + request.status);
  return request.response;
}`;

/** Reads are synchronous, so HDF5 can wait until a read needs it only if it can start without an `await`. */
function withSynchronousStart(script: string): string {
  const start = 'wasmExports=await (createWasm());';
  if (!script.includes(start)) throw new Error(`${SCRIPT} of h5wasm no longer starts as expected.`);
  return script.replace(start, `if(Module.isSynchronous)createWasm();else ${start}`) + READ_BINARY_NOW;
}

/** h5wasm holds its WebAssembly as a string of 4 MB. Parsing and decoding that costs a tenth of a second. */
function withSeparateBinary(source: string): { script: string; binary: Buffer } {
  const [start, end] = ['function findWasmBinary(){', 'function getBinarySync('].map((text) =>
    source.indexOf(text),
  );
  if (start < 0 || end < start)
    throw new Error(`${SCRIPT} of h5wasm no longer embeds its binary as expected.`);
  const binary = runInNewContext(`(${source.slice(start, end)})()`, {
    binaryDecode: (text: string) =>
      Buffer.from([...text].map((letter) => (letter > '\xff' ? 0 : letter.charCodeAt(0)))),
  });
  return { script: source.slice(0, start) + LOAD_BINARY + source.slice(end), binary };
}

/** Copies HDF5 and its filters into the site. `assets` leads from the bundle's folder to the site's assets. */
export function copyHdf5(assets: string): Plugin {
  return {
    name: 'copy-hdf5',
    writeBundle({ dir = '' }) {
      const folder = join(dir, assets, HDF5_FOLDER);
      cpSync(join(MODULES, 'h5wasm-plugins/plugins'), folder, { recursive: true });
      const { script, binary } = withSeparateBinary(
        readFileSync(join(MODULES, 'h5wasm/dist/esm', SCRIPT), 'utf8'),
      );
      writeFileSync(join(folder, SCRIPT), withSynchronousStart(script));
      writeFileSync(join(folder, BINARY), binary);
    },
  };
}
