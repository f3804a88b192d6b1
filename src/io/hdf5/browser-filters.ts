import bitgroom from 'h5wasm-plugins/plugins/libH5Zbitgroom.so?url';
import bitround from 'h5wasm-plugins/plugins/libH5Zbitround.so?url';
import blosc from 'h5wasm-plugins/plugins/libH5Zblosc.so?url';
import blosc2 from 'h5wasm-plugins/plugins/libH5Zblosc2.so?url';
import bshuf from 'h5wasm-plugins/plugins/libH5Zbshuf.so?url';
import bz2 from 'h5wasm-plugins/plugins/libH5Zbz2.so?url';
import jpeg from 'h5wasm-plugins/plugins/libH5Zjpeg.so?url';
import lz4 from 'h5wasm-plugins/plugins/libH5Zlz4.so?url';
import lzf from 'h5wasm-plugins/plugins/libH5Zlzf.so?url';
import zfp from 'h5wasm-plugins/plugins/libH5Zzfp.so?url';
import zstd from 'h5wasm-plugins/plugins/libH5Zzstd.so?url';
import { readBytes } from '../byte-source';
import { urlSource } from '../url-source';
import { WebServer } from '../web-server';
import { type PluginName, setPluginLoader } from './filters';

const ADDRESSES: Record<PluginName, string> = {
  bitgroom,
  bitround,
  blosc,
  blosc2,
  bshuf,
  bz2,
  jpeg,
  lz4,
  lzf,
  zfp,
  zstd,
};

/** Lets a worker fetch each HDF5 filter from this site when a file first needs it. */
export function useBundledFilters(): void {
  setPluginLoader((name) => {
    const source = urlSource(name, new URL(ADDRESSES[name], import.meta.url).href, new WebServer());
    return readBytes(source, 0, source.size);
  });
}
