import type { ready } from 'h5wasm';
import type { ByteSource } from '../byte-source';

/** h5wasm's low-level calls. Its classes build an array for each table row, which is too slow here. */
export type Hdf5Library = Awaited<typeof ready>;

let loading: Promise<Hdf5Library> | undefined;

export function loadHdf5Library(): Promise<Hdf5Library> {
  loading ??= import('h5wasm').then(async (h5wasm) => {
    const library = await h5wasm.ready;
    // Without this, a failed read is only logged and returns whatever the memory held.
    library.activate_throwing_error_handler();
    return library;
  });
  return loading;
}

/** The parts of an Emscripten MEMFS node that are replaced to serve bytes on demand. */
interface MemoryNode {
  usedBytes: number;
  stream_ops: object;
}

let mountCount = 0;

/** Shows `source` to HDF5 as a read-only file, and returns its path there. */
export function mount(library: Hdf5Library, source: ByteSource): string {
  const path = `/tmp/source-${mountCount++}`;
  library.FS.writeFile(path, '');
  const node = library.FS.lookupPath(path, {}).node as unknown as MemoryNode;
  node.usedBytes = source.size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_stream: unknown, heap: Int8Array, at: number, length: number, position: number): number {
      const count = Math.max(0, Math.min(length, source.size - position));
      if (count > 0) source.readInto(position, new Uint8Array(heap.buffer, heap.byteOffset + at, count));
      return count;
    },
  };
  return path;
}
