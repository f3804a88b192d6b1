import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setPluginLoader } from './hdf5/filters';

/** The build points this at the site's copy. */
const FOLDER: string = import.meta.env?.HDF5_FILTERS ?? 'h5wasm-plugins/plugins';

/** Reads each HDF5 filter from the installed package when a file first needs it. */
export function takeFiltersFromPackage(): void {
  const { resolve } = createRequire(import.meta.url);
  setPluginLoader((name) => readFileSync(resolve(`${FOLDER}/libH5Z${name}.so`)));
}
