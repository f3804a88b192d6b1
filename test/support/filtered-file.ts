import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import h5wasm from 'h5wasm';
import { boxTable, chomboTree } from './chombo-file';
import { externalLink, hdf5FromTree } from './hdf5-tree';

/** As in the fixture hdf5/filters.h5. */
const VALUES = Float64Array.from({ length: 2000 }, (_, n) => (n % 97) * 0.25 - 3);
/** Even, so that it survives a lossy filter. */
const GREY = new Uint8Array(2000).fill(128);

const native = (name, values = VALUES) => ({ values, stored: externalLink('filters.h5', `/${name}`) });
const written = (compression, options, data = VALUES) => ({
  values: data,
  stored: { data, shape: [2000], chunks: [2000], compression, compression_opts: options },
});

/** A Chombo file with one level for each filter plugin, which links to the fixture, and each level's values. */
export async function fileWithEveryFilter() {
  const library = await h5wasm.ready;
  const [folder] = library.get_plugin_search_paths();
  library.FS.mkdirTree(folder);
  for (const name of ['bshuf', 'blosc2', 'jpeg']) {
    const path = createRequire(import.meta.url).resolve(`h5wasm-plugins/plugins/libH5Z${name}.so`);
    library.FS.writeFile(`${folder}/libH5Z${name}.so`, readFileSync(path));
  }
  const levels = [
    ...['lzf', 'bzip2', 'lz4', 'zfp', 'zstd', 'blosc-zlib'].map((name) => native(name)),
    written(32008, [0, 2]),
    written(32026, [0, 0, 0, 0, 5, 1, 0]),
    written(32019, [100, 50, 40, 0], GREY),
    ...['bitgroom', 'bitround'].map((name) => native(name, VALUES.slice(0, 8))),
  ];
  const tree = chomboTree({
    cells: [20, 10, 10],
    ratios: levels.slice(1).map(() => 2),
    sets: ({ level }) => {
      const { values, stored } = levels[level];
      const shape = values.length === 8 ? [2, 2, 2] : [20, 10, 10];
      return {
        boxes: boxTable([[[0, 0, 0], shape]], 3),
        'data:datatype=0': stored,
        'data:offsets=0': BigInt64Array.of(0n, BigInt(values.length)),
        data_attributes: { attributes: { comps: 1, outputGhost: [0, 0, 0] } },
      };
    },
  });
  return { bytes: hdf5FromTree(tree), values: levels.map(({ values }) => [...values]) };
}
