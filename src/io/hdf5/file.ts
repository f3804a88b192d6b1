import { type ByteSource, cutShort } from '../byte-source';
import { DataError, damaged, messageOf } from '../data-error';
import { type FileSet, findNamed } from '../file-set';
import { oncePer } from '../memoize';
import type { ReadContext } from '../read-context';
import type { Hdf5Library } from './factory';
import { REPACK_ADVICE } from './filters';
import { type Hdf5Instance, hdf5Of } from './library';
import { Structures, superblockOffset } from './structures';

export const isHdf5 = (source: ByteSource): boolean => superblockOffset(source) !== undefined;

export class Hdf5File {
  /** Identifies the file in cache keys. */
  readonly id: number;
  readonly context: ReadContext;
  readonly name: string;
  private knownStructures?: Structures;

  constructor(
    private readonly siblings: Hdf5Files,
    readonly path: string,
    readonly source: ByteSource,
  ) {
    this.name = source.name;
    this.context = siblings.files.context;
    this.id = this.context.nextId();
  }

  /** Do not store the result: the instance may be replaced after a damaged file. */
  get instance(): Hdf5Instance {
    return hdf5Of(this.context).instance;
  }

  get library(): Hdf5Library {
    return this.instance.library;
  }

  get structures(): Structures {
    this.knownStructures ??= new Structures(this.source);
    return this.knownStructures;
  }

  /** Runs library calls on this file and turns their failures into DataErrors. */
  call<T>(what: string, action: (id: bigint) => T): T {
    const { instance } = this;
    if (instance.crashed) {
      throw new DataError(this.name, 'HDF5 is restarting after it met a damaged file.', 'Try again.');
    }
    try {
      return instance.call(this.source, action);
    } catch (error) {
      // If reloading fails, opening the next file retries it and reports the error.
      if (instance.needsRestart)
        hdf5Of(this.context)
          .load()
          .catch(() => {});
      throw error instanceof DataError ? error : this.toDataError(what, messageOf(error));
    }
  }

  /** The file that an external link names, matched by its base name. */
  linked(storedPath: string): Hdf5File | undefined {
    const path = findNamed(this.siblings.files, this.path, storedPath);
    return path === undefined ? undefined : this.siblings.open(path);
  }

  private toDataError(what: string, trace: string): DataError {
    const needed = /truncated file.*stored_eof = (\d+)/.exec(trace)?.[1];
    if (needed) return cutShort(this.name, this.source.size, Number(needed));
    if (trace.includes('already open for write')) {
      const advice =
        'Wait for the program to finish. If it was killed, run "h5clear -s" on a copy of the file.';
      return new DataError(this.name, 'The program that wrote it has not closed it.', advice);
    }
    // Emscripten's error when a plugin calls a function that the library does not export.
    if (/^\S+ is not a function/.test(trace)) {
      const problem = `${what} uses an option of an HDF5 filter that amrscope lacks.`;
      return new DataError(this.name, problem, REPACK_ADVICE);
    }
    const deepest = [...trace.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1] ?? trace.slice(0, 200);
    return damaged(this.name, `HDF5 cannot read ${what} (${deepest}).`);
  }
}

/** The HDF5 files of a file set. */
export class Hdf5Files {
  private static readonly bySet = oncePer((files: FileSet) => new Hdf5Files(files));
  private readonly opened = new Map<string, Hdf5File>();

  private constructor(readonly files: FileSet) {}

  static async of(files: FileSet): Promise<Hdf5Files> {
    await hdf5Of(files.context).load();
    return Hdf5Files.bySet(files);
  }

  /** For files that are read with `directRootOf`: the library is loaded only if one of them needs it. */
  static async withLibraryOnDemand(files: FileSet): Promise<Hdf5Files> {
    await hdf5Of(files.context).prepare();
    return Hdf5Files.bySet(files);
  }

  /** Undefined when there is no such file. */
  open(path: string): Hdf5File | undefined {
    let file = this.opened.get(path);
    if (!file) {
      const source = this.files.open(path);
      if (!source) return undefined;
      if (!isHdf5(source)) throw damaged(source.name, 'It should be an HDF5 file, and is not.');
      file = new Hdf5File(this, path, source);
      this.opened.set(path, file);
    }
    return file;
  }
}
