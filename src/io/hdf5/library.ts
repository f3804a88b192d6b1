import { LRUCache } from 'lru-cache';
import type { ByteSource } from '../byte-source';
import { oncePer } from '../memoize';
import type { ReadContext } from '../read-context';
import type { Hdf5Library } from './factory';
import { Plugins } from './filters';
import { checkGlobalHeap } from './structures';

/** What h5wasm's types leave out of Emscripten's module and file system. */
interface Internals {
  _guarded?: () => void;
  FS: { streams: ({ path: string } | null)[]; close(stream: object): void };
}
interface MemoryNode {
  usedBytes: number;
  stream_ops: object;
}

/** Each open file holds a cache inside HDF5, and an output can have thousands of files. */
const MAX_OPEN_FILES = 48;
/** A failure can leave a file and its cache open inside HDF5 for good. */
const MAX_FAILURES = 100;
/** A WebAssembly heap never shrinks, so an instance with a larger one is replaced. */
const MAX_HEAP_BYTES = 2 ** 30;
const EIO = 29;

/** One instance of the WebAssembly library. Errors leak memory or corrupt it, and it is then replaced. */
export class Hdf5Instance {
  /** A call was aborted inside HDF5's own code, so the heap may be corrupt. */
  crashed = false;
  private failures = 0;
  private readError?: unknown;
  private readonly ids = new WeakMap<ByteSource, { id: bigint; path: string }>();
  private readonly openFiles = new LRUCache<object, { id: bigint; path: string }>({
    max: MAX_OPEN_FILES,
    dispose: ({ id, path }) => {
      this.library.FS.unlink(path);
      this.library.close_file(id);
    },
  });
  private mountCount = 0;

  constructor(
    readonly library: Hdf5Library,
    readonly plugins: Plugins,
  ) {
    // Without this, a failed read is only logged and returns whatever the memory held.
    library.activate_throwing_error_handler();
  }

  get needsRestart(): boolean {
    return this.crashed || this.failures >= MAX_FAILURES || this.library.HEAPU8.length > MAX_HEAP_BYTES;
  }

  /** Runs library calls on a file, which is opened when first used and again after it has been idle. */
  call<T>(source: ByteSource, action: (id: bigint) => T): T {
    let outcome = undefined as { value: T } | { error: unknown } | undefined;
    this.readError = undefined;
    // An exception leaves the C stack where it was thrown. Only ccall, given a string, puts it back.
    (this.library as unknown as Internals)._guarded = () => {
      try {
        outcome = { value: action(this.idOf(source)) };
      } catch (error) {
        outcome = { error };
      }
    };
    this.library.ccall('guarded', null, ['string'], ['']);
    if (outcome && 'error' in outcome) this.cleanUpAfter(outcome.error);
    if (this.readError) throw this.readError;
    if (outcome && 'value' in outcome) return outcome.value;
    throw outcome?.error;
  }

  private cleanUpAfter(error: unknown): void {
    this.failures++;
    // HDF5's own errors arrive as a plain Error. Traps, stack overflows and C++ exceptions do not.
    if (!(error instanceof Error && ['Error', 'DataError'].includes(error.name))) this.crashed = true;
    // h5wasm prints each error to a temporary file, which it never closes.
    const { FS } = this.library as unknown as Internals;
    for (const stream of FS.streams) if (stream?.path.startsWith('/tmp/tmpfile')) FS.close(stream);
  }

  private idOf(source: ByteSource): bigint {
    const known = this.ids.get(source);
    if (known && this.openFiles.get(known)) return known.id;
    const path = this.mount(new WeakRef(source), source.size);
    const file = { id: this.library.open(path, this.library.H5F_ACC_RDONLY, false, -1, -1), path };
    this.ids.set(source, file);
    this.openFiles.set(file, file);
    return file.id;
  }

  /**
   * Mounts a source as a read-only file in Emscripten's file system, without keeping it alive, and returns its
   * path.
   */
  private mount(weakSource: WeakRef<ByteSource>, size: number): string {
    const { FS } = this.library;
    const path = `/tmp/source-${this.mountCount++}`;
    FS.writeFile(path, '');
    const node = FS.lookupPath(path, {}).node as unknown as MemoryNode;
    node.usedBytes = size;
    node.stream_ops = {
      ...node.stream_ops,
      read: (_stream: unknown, heap: Int8Array, at: number, length: number, position: number): number => {
        const count = Math.max(0, Math.min(length, size - position));
        const source = weakSource.deref();
        if (count === 0 || !source) return 0;
        try {
          const bytes = new Uint8Array(heap.buffer, heap.byteOffset + at, count);
          source.readInto(position, bytes);
          checkGlobalHeap(source, position, bytes);
          this.plugins.checkChunk(source, position, bytes);
        } catch (error) {
          // On an I/O error HDF5 cleans up properly, so a later attempt can succeed.
          this.readError = error;
          throw { name: 'ErrnoError', errno: EIO };
        }
        return count;
      },
    };
    return path;
  }
}

/** The instance that is in use, and its replacement. */
class Hdf5Runtime {
  private current?: Hdf5Instance;
  private loading?: Promise<void>;
  private createNow?: () => Hdf5Library;

  constructor(private readonly context: ReadContext) {}

  get instance(): Hdf5Instance {
    if (!this.current && this.createNow) this.adopt(this.createNow());
    if (!this.current) throw new Error('HDF5 is used before it has loaded');
    return this.current;
  }

  /** Resolves once `instance` can be used. Where it can be made in the middle of a read, that is left until then. */
  async prepare(): Promise<void> {
    if (!this.current) this.createNow ??= (await import('./factory')).createLibraryNow;
    if (this.current || !this.createNow) await this.load();
  }

  /** Resolves once there is a working instance. */
  async load(): Promise<void> {
    if (this.current && !this.current.needsRestart) return;
    this.loading ??= import('./factory')
      .then(async ({ createLibrary }) => this.adopt(await createLibrary()))
      .finally(() => {
        this.loading = undefined;
      });
    await this.loading;
  }

  /** Waits for a restart that is in progress, if any. Never starts loading HDF5. */
  async restarted(): Promise<void> {
    await this.loading;
  }

  private adopt(library: Hdf5Library): void {
    this.current = new Hdf5Instance(library, new Plugins(library, this.context));
  }
}

export const hdf5Of = oncePer((context: ReadContext) => new Hdf5Runtime(context));
