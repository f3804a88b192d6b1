import type { Filter } from 'h5wasm';
import { DataError, messageOf } from '../data-error';
import { guardBzip2 } from './bzip2-chunks';
import type { Hdf5Library } from './library';

/** Deflate, shuffle, Fletcher32, szip, n-bit and scale-offset. */
const LAST_BUILT_IN = 6;

const PLUGINS = {
  307: 'bz2',
  32000: 'lzf',
  32001: 'blosc',
  32004: 'lz4',
  32008: 'bshuf',
  32013: 'zfp',
  32015: 'zstd',
  32019: 'jpeg',
  32022: 'bitgroom',
  32023: 'bitround',
  32026: 'blosc2',
} as const;

/** As in the file names of h5wasm-plugins. */
export type PluginName = (typeof PLUGINS)[keyof typeof PLUGINS];

/** For files that give a filter's number only. */
const OTHER_NAMES: Record<number, string | undefined> = {
  305: 'LZO',
  32003: 'Snappy',
  32014: 'fpzip',
  32017: 'SZ',
  32024: 'SZ3',
  32028: 'SPERR',
};

export const REPACK = 'Rewrite the file with "h5repack -f GZIP=4" on a computer that has the filter.';

let loadPlugin: ((name: PluginName) => Uint8Array) | undefined;

/** Says where plugins come from. `load` is synchronous, as it is called in the middle of a read. */
export function setPluginLoader(load: (name: PluginName) => Uint8Array): void {
  loadPlugin = load;
}

const pluginFor = ({ id }: Filter): PluginName | undefined => PLUGINS[id as keyof typeof PLUGINS];

const installed = new WeakMap<Hdf5Library, Set<PluginName>>();

/** Puts the plugins for these filters where HDF5 looks for them. */
export function installPlugins(library: Hdf5Library, file: string, filters: readonly Filter[]): void {
  const present = installed.get(library) ?? new Set();
  installed.set(library, present);
  for (const name of filters.map(pluginFor)) {
    if (!name || !loadPlugin || present.has(name)) continue;
    let bytes: Uint8Array;
    try {
      bytes = loadPlugin(name);
    } catch (error) {
      const cause = error instanceof DataError ? error.problem : `${messageOf(error)}.`;
      const problem = `It needs the HDF5 filter ${name}, which could not be loaded. ${cause}`;
      throw new DataError(file, problem, 'Check the connection or the installation, and try again.');
    }
    if (name === 'bz2') guardBzip2(bytes);
    const [folder] = library.get_plugin_search_paths();
    library.FS.mkdirTree(folder);
    library.FS.writeFile(`${folder}/libH5Z${name}.so`, bytes);
    present.add(name);
  }
}

/** The error for a failed read, if one of its filters is not to be had. */
export function lackingFilter(file: string, path: string, filters: readonly Filter[]): DataError | undefined {
  const filter = filters.find((each) => each.id > LAST_BUILT_IN && !(loadPlugin && pluginFor(each)));
  if (!filter) return undefined;
  const name = OTHER_NAMES[filter.id] ?? pluginFor(filter) ?? filter.name.split(/[;:]/)[0].slice(0, 60);
  return new DataError(
    file,
    `${path} is compressed with the HDF5 filter ${name ? `${name} (${filter.id})` : filter.id}, which amrscope lacks.`,
    REPACK,
  );
}
