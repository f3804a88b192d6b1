import { type ByteSource, readHead } from '../../io/byte-source';
import { COPY_AGAIN, DataError, damaged, missingParts } from '../../io/data-error';
import { directRootOf } from '../../io/hdf5/direct/objects';
import type { Hdf5File, Hdf5Files } from '../../io/hdf5/file';
import type { Hdf5Group } from '../../io/hdf5/group';
import { baseName, folderOf } from '../../io/paths';
import { COLUMN, type GridTable } from './grid-table';

const PART_SUFFIX =
  /\.(?:hierarchy(?:\.hdf5)?|cpu\d+|grid\d+|boundary(?:\.hdf)?|memorymap|procmap|taskmap|configure|harrays)$/;

/** What follows the parameter file's name in the name of a part, such as `.cpu0003`. */
function partSuffix(path: string): string | undefined {
  return PART_SUFFIX.exec(path)?.[0];
}

/** The parameter file that goes with a part, if the path has a part's name. */
export function withoutPartSuffix(path: string): string | undefined {
  const suffix = partSuffix(path);
  return suffix && path.slice(0, -suffix.length);
}

const HDF4_SIGNATURE = [0x0e, 0x03, 0x13, 0x01];

/** The HDF5 files of an output: one for each MPI task or, in old outputs, one for each grid. */
export class GridFiles {
  private readonly paths: string[];

  /** Fails at once, with their names, if files are missing. `output` is the parameter file's path. */
  constructor(
    private readonly hdf5: Hdf5Files,
    private readonly output: string,
    private readonly table: GridTable,
  ) {
    const paths = table.fileNames.map((name) => this.find(name));
    const missing = table.fileNames.filter((_, index) => paths[index] === undefined);
    if (missing.length > 0) throw missingParts(baseName(output), missing);
    this.paths = paths as string[];
  }

  /** Undefined for a grid that has nothing stored. */
  groupOf(grid: number): Hdf5Group | undefined {
    const { table } = this;
    const path = this.paths[table.get(grid, COLUMN.file)] ?? this.pathOfTask(table.get(grid, COLUMN.Task));
    if (path === undefined) return undefined;
    const root = directRootOf(this.open(path));
    const name = `Grid${String(grid).padStart(8, '0')}`;
    const group = root.group(name) ?? (partSuffix(path)?.startsWith('.grid') ? root : undefined);
    if (!group && table.holdsData(grid)) {
      throw damaged(root.file.name, `The group ${name}, which ${table.file} places here, is missing.`);
    }
    return group;
  }

  /** `file` counts as in the table's `fileNames`. */
  sourceOf(file: number): ByteSource {
    return this.hdf5.files.open(this.paths[file]) as ByteSource;
  }

  /** Looks only beside the parameter file, as other runs have files of the same name. */
  private find(name: string): string | undefined {
    const suffix = partSuffix(name);
    const renamed = suffix ? [this.output + suffix] : [];
    return [...renamed, folderOf(this.output) + name].find((path) => this.hdf5.files.open(path));
  }

  /** A grid with neither gas nor ordinary particles names no file, but can have smoothed fields or active particles. */
  private pathOfTask(task: number): string | undefined {
    if (!Number.isInteger(task)) return undefined;
    return this.find(`${baseName(this.output)}.cpu${String(task).padStart(4, '0')}`);
  }

  private open(path: string): Hdf5File {
    try {
      return this.hdf5.open(path) as Hdf5File;
    } catch (error) {
      const source = this.hdf5.files.open(path);
      if (source?.size === 0) throw new DataError(source.name, 'The file is empty.', COPY_AGAIN);
      if (!source || readHead(source, 4).join() !== HDF4_SIGNATURE.join()) throw error;
      throw new DataError(
        source.name,
        'It is an HDF4 file from a very old Enzo, and amrscope reads only HDF5.',
        'Convert the grid files to HDF5, keeping the names of files and datasets, or run a newer Enzo.',
      );
    }
  }
}
