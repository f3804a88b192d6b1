import type { Filter, Metadata } from 'h5wasm';
import { LRUCache } from 'lru-cache';
import { DataError, damaged } from '../data-error';
import { copyOnLoan } from '../lent-buffers';
import { decodeNumbers, decodeTable, isNumeric, type Numbers, type Table, TYPE } from './decode';
import { installPlugins, lackingFilter } from './filters';
import { Hdf5Object } from './object';

/** Takes bytes out of HDF5's memory. */
type Copy = (bytes: Uint8Array) => Uint8Array;

const WINDOW_VALUES = 2 ** 16;

/** h5wasm closes a dataset after each read, so HDF5's own chunk cache never helps. */
const windows = new LRUCache<string, Numbers>({
  maxSize: 192 * 2 ** 20,
  sizeCalculation: (values) => values.byteLength || 1,
});
let datasetCount = 0;

const product = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);

export class Hdf5Dataset extends Hdf5Object {
  private readonly id = datasetCount++;
  private knownType?: Metadata;
  private knownFilters?: Filter[];

  private get type(): Metadata {
    this.knownType ??= this.file.call(this.path, (id) =>
      this.file.library.get_dataset_metadata(id, this.path),
    );
    return this.knownType;
  }

  private get filters(): Filter[] {
    this.knownFilters ??= this.type.chunks
      ? this.file.call(this.path, (id) => this.file.library.get_dataset_filters(id, this.path))
      : [];
    return this.knownFilters;
  }

  /** Slowest axis first, as HDF5 has it. */
  get shape(): number[] {
    return this.type.shape ?? [0];
  }

  /** The shape of the pieces that HDF5 stores and decompresses whole, if it has any. */
  get chunkShape(): number[] | undefined {
    return this.type.chunks ?? undefined;
  }

  get length(): number {
    return product(this.shape);
  }

  get isNumeric(): boolean {
    return isNumeric(this.type);
  }

  get isFloat(): boolean {
    return this.type.type === TYPE.float;
  }

  get bytesPerValue(): number {
    return this.type.size;
  }

  /** The whole array, or the block of `count` values from `start` on each axis. */
  read(start?: readonly number[], count?: readonly number[], copy?: Copy): Numbers {
    const values = decodeNumbers(this.bytes(start, count, copy), this.type);
    if (!values) throw damaged(this.file.name, `${this.path} does not hold numbers of up to 64 bits.`);
    return values;
  }

  /**
   * Rows `first` to `first + count` of the slowest axis, or of the axis after the indices in `leading`.
   * Made for many small reads: it fetches and keeps whole chunks. Do not change the result.
   */
  readRows(first: number, count: number, leading: readonly number[] = []): Numbers {
    const axis = leading.length;
    const rowShape = this.shape.slice(axis + 1);
    const rowLength = product(rowShape);
    const read = (from: number, rows: number, copy?: Copy): Numbers =>
      this.read(
        [...leading, from, ...rowShape.map(() => 0)],
        [...leading.map(() => 1), rows, ...rowShape],
        copy,
      );

    const chunkRows = this.type.chunks?.[axis] ?? 1;
    const windowRows = Math.ceil(WINDOW_VALUES / rowLength / chunkRows) * chunkRows;
    const inside = first >= 0 && count > 0 && first + count <= this.shape[axis];
    const long = count >= (this.type.chunks ? windowRows : windowRows / 16);
    if (!inside || long) return read(first, count, copyOnLoan);

    const windowAt = (from: number): Numbers => {
      const key = `${this.id}:${leading}:${from}`;
      const values = windows.get(key) ?? read(from, Math.min(windowRows, this.shape[axis] - from));
      windows.set(key, values);
      return values;
    };
    const skip = first % windowRows;
    const head = windowAt(first - skip).subarray(skip * rowLength, (skip + count) * rowLength);
    if (skip + count <= windowRows) return head;
    const joined = new (head instanceof Float32Array ? Float32Array : Float64Array)(count * rowLength);
    joined.set(head);
    joined.set(windowAt(first - skip + windowRows).subarray(0, joined.length - head.length), head.length);
    return joined;
  }

  /** All rows, or `count` rows from `first`. */
  readTable(first?: number, count = 1): Table {
    if (this.type.type !== TYPE.compound) throw damaged(this.file.name, `${this.path} is not a table.`);
    return decodeTable(first === undefined ? this.bytes() : this.bytes([first], [count]), this.type);
  }

  readStrings(): string[] {
    if (this.type.type !== TYPE.string) throw damaged(this.file.name, `${this.path} does not hold text.`);
    const bytes = this.bytes();
    return this.file.call(this.path, () => this.strings(bytes, this.type));
  }

  private bytes(start?: readonly number[], count: readonly number[] = this.shape, copy?: Copy): Uint8Array {
    const { shape } = this;
    const fits = (from: number, axis: number): boolean =>
      Number.isInteger(from) &&
      Number.isInteger(count[axis]) &&
      from >= 0 &&
      from + count[axis] <= shape[axis];
    if (start && (start.length !== shape.length || !start.every(fits))) {
      throw damaged(
        this.file.name,
        `${this.path} has the shape (${shape}), too small for (${count}) values from (${start}).`,
      );
    }
    // HDF5 cannot see the other files, and would hand out fill values in their place.
    if (this.type.virtual_sources?.some((source) => source.file_name !== '.')) {
      throw new DataError(
        this.file.name,
        `${this.path} is a virtual dataset whose values lie in other files, which amrscope does not read.`,
        'Copy it into one file with "h5repack -l CONTI".',
      );
    }
    const { filters } = this;
    const { library } = this.file;
    installPlugins(library, this.file.name, filters);
    try {
      return this.file.call(this.path, (id) =>
        this.readRaw(
          product(count) * this.type.size,
          (pointer) => {
            const [counts, starts, strides] = start
              ? [count.map(BigInt), start.map(BigInt), start.map(() => 1n)]
              : [null, null, null];
            library.get_dataset_data(id, this.path, counts, starts, strides, pointer);
          },
          copy,
        ),
      );
    } catch (error) {
      // Not refused beforehand: a writer that lacked an optional filter has stored the chunks plainly.
      throw lackingFilter(this.file.name, this.path, filters) ?? error;
    }
  }
}
