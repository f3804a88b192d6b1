import type { ready } from 'h5wasm';
import { inflate } from 'pako';
// The package's entry point creates one permanent instance, and does not export the factory.
import * as script from '../../../node_modules/h5wasm/dist/esm/hdf5_util.js';

/** h5wasm's low-level calls. Its classes build an array for each table row, which is too slow here. */
export type Hdf5Library = Awaited<typeof ready>;

const Z_DATA_ERROR = -3;

/** The C functions that h5wasm-plugins 0.2 calls while it decodes, and that h5wasm 0.10 does not export. */
function missingFunctions(library: () => Hdf5Library): WebAssembly.ModuleImports {
  let errno: number | undefined;
  const printers = ['puts', 'fputc', 'fwrite', 'fflush', 'fiprintf', '__small_fprintf'];
  return {
    ...Object.fromEntries(printers.map((name) => [name, () => 0])),
    __errno_location: () => (errno ??= library()._malloc(4)),
    // Two factors, since 2 ** power alone may overflow or underflow.
    ldexp: (value: number, power: number) => value * 2 ** (power >> 1) * 2 ** (power - (power >> 1)),
    memcmp(a: number, b: number, length: number): number {
      const heap = library().HEAPU8;
      for (let n = 0; n < length; n++) if (heap[a + n] !== heap[b + n]) return heap[a + n] - heap[b + n];
      return 0;
    },
    uncompress(target: number, lengthAt: number, source: number, sourceLength: number): number {
      const heap = library().HEAPU8;
      const view = new DataView(heap.buffer);
      try {
        const bytes = inflate(heap.subarray(source, source + sourceLength));
        heap.subarray(target, target + view.getUint32(lengthAt, true)).set(bytes);
        view.setUint32(lengthAt, bytes.length, true);
        return 0;
      } catch {
        return Z_DATA_ERROR;
      }
    },
  };
}

function addMissingFunctions(imports: WebAssembly.Imports, library: () => Hdf5Library): void {
  for (const [name, supplied] of Object.entries(missingFunctions(library))) imports.env[name] ??= supplied;
}

const OPTIONS = { noInitialRun: true, print: () => {}, printErr: () => {} };

/** Makes a new instance of HDF5 that the plugins can link against. */
export async function createLibrary(): Promise<Hdf5Library> {
  let library: Hdf5Library;
  // Plugins link against the main module's imports, which Emscripten exposes only to WebAssembly.instantiate.
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = ((code: BufferSource, imports?: WebAssembly.Imports) => {
    if (imports?.env && 'throw_error' in imports.env) addMissingFunctions(imports, () => library);
    return instantiate(code, imports);
  }) as typeof instantiate;
  try {
    library = (await script.default({ ...OPTIONS })) as Hdf5Library;
  } finally {
    WebAssembly.instantiate = instantiate;
  }
  return library;
}

function createSynchronously(binary: BufferSource): Hdf5Library {
  const code = new WebAssembly.Module(binary);
  let failure: unknown;
  // Emscripten turns the object of options into the library.
  const library = {
    ...OPTIONS,
    isSynchronous: true,
    instantiateWasm(imports: WebAssembly.Imports, receive: (...made: unknown[]) => void): void {
      addMissingFunctions(imports, () => library);
      try {
        receive(new WebAssembly.Instance(code, imports), code);
      } catch (error) {
        failure = error;
      }
    },
  } as unknown as Hdf5Library & { calledRun?: boolean };
  // The promise is settled already, but a failure must be thrown now.
  script.default(library).catch(() => {});
  if (failure || !library.calledRun) throw failure ?? new Error('HDF5 did not start');
  return library;
}

const { readBinaryNow } = script;

/** `createLibrary` for the middle of a read. Undefined when amrscope runs from its sources. */
export const createLibraryNow = readBinaryNow && ((): Hdf5Library => createSynchronously(readBinaryNow()));
