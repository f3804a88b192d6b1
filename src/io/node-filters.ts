import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setPluginLoader } from './hdf5/filters';

/** Reads each HDF5 filter from the installed h5wasm-plugins package when a file first needs it. */
export function takeFiltersFromPackage(): void {
  const { resolve } = createRequire(import.meta.url);
  setPluginLoader((name) => readFileSync(resolve(`h5wasm-plugins/plugins/libH5Z${name}.so`)));
}
