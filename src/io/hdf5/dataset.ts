import type { Filter, Metadata } from 'h5wasm';
import { LRUCache } from 'lru-cache';
import { DataError, damaged } from '../data-error';
import { oncePer } from '../memoize';
import type { ReadContext } from '../read-context';
import { type Datatype, type Member, type NumberType, TYPE } from './datatypes';
import {
  byteOrdersIn,
  decodedBytes,
  decodeNumbers,
  decodeStrings,
  decodeTable,
  type FloatArray,
  precisionOf,
  type Table,
} from './decode';
import { Hdf5Object } from './object';
import { datasetType } from './object-header';
import {
  alignedShape,
  elementCount,
  type Hyperslab,
  readThroughWindows,
  WINDOW_VALUES,
  windowCacheOf,
} from './windows';

/** Copies bytes out of the WebAssembly heap. */
export type Copy = (bytes: Uint8Array) => Uint8Array;

export type DatasetMetadata = Omit<Metadata, 'littleEndian' | 'maxshape' | 'signed' | 'total_size'>;

/** The WebAssembly heap is limited to 2 GiB, and HDF5 itself needs part of it. */
export const MAX_READ_BYTES = 2 ** 30;
/** Roughly the highest compression ratio of deflate. */
const MAX_COMPRESSION = 1024;
/** Arrays up to this size may exceed the file: they can be unwritten on purpose, to hold their fill value. */
const MAX_UNWRITTEN_BYTES = 2 ** 20;
/** HDF5 reads only the requested part of a larger chunk, unless it has to decompress it. */
const MAX_CACHED_CHUNK_VALUES = 2 ** 20;
/** HDF5 allocates kilobytes for each chunk of a read. */
const MAX_CHUNKS_PER_READ = 2 ** 14;

const MAX_WINDOW_VALUES = 2 ** 24;

/** The keys of the windows that one read has touched without fetching them. */
const touchedWindowsOf = oncePer((_: ReadContext) => new LRUCache<string, true>({ max: 4096 }));

export class Hdf5Dataset extends Hdf5Object {
  private readonly id = this.file.context.nextId();
  private knownMetadata?: Metadata;
  private knownFilters?: Filter[];
  private knownDatatype?: Datatype;

  protected get metadata(): DatasetMetadata {
    this.knownMetadata ??= this.file.call(this.path, (id) =>
      this.file.library.get_dataset_metadata(id, this.path),
    );
    return this.knownMetadata;
  }

  protected get datatype(): Datatype {
    this.knownDatatype ??= datasetType(this.file.structures, this.headerAddress());
    return this.knownDatatype;
  }

  protected get filters(): Filter[] {
    this.knownFilters ??= this.metadata.chunks
      ? this.file.call(this.path, (id) => this.file.library.get_dataset_filters(id, this.path))
      : [];
    return this.knownFilters;
  }

  /** Slowest axis first, as HDF5 has it. */
  get shape(): number[] {
    return this.metadata.shape ?? [0];
  }

  /** Undefined unless the dataset is chunked. */
  get chunkShape(): number[] | undefined {
    return this.metadata.chunks ?? undefined;
  }

  get length(): number {
    return elementCount(this.shape);
  }

  get isNumeric(): boolean {
    const { datatype } = this;
    return datatype.kind === 'number' && datatype.size === datatype.width;
  }

  get isFloat(): boolean {
    return this.metadata.type === TYPE.float;
  }

  /** The largest relative rounding error of the stored type. */
  get precision(): number {
    return precisionOf(this.datatype);
  }

  /**
   * Throws if the file is too small to hold the array. HDF5 would return fill values for any claimed length, so
   * readers call this before they allocate by that length.
   */
  written(): this {
    this.checkFitsInFile(this.length);
    return this;
  }

  /**
   * Reads the whole array, or `count` values from `start` on each axis. Throws if the file is too small to hold
   * them.
   */
  read(start?: readonly number[], count: readonly number[] = this.shape): FloatArray {
    this.checkFitsInFile(elementCount(count), MAX_UNWRITTEN_BYTES);
    return this.numbersAt(start, count);
  }

  /**
   * Reads a hyperslab whose size the caller has bounded. Partly read chunks are cached for the next read. Chunks
   * may be unwritten: some programs omit those that hold only the fill value.
   */
  readBlock(start: readonly number[], count: readonly number[]): FloatArray {
    const { shape, chunkShape: chunk } = this;
    // Selecting all of a small array costs HDF5 more than reading it.
    if (
      count.length === shape.length &&
      count.every((length, axis) => start[axis] === 0 && length === shape[axis])
    )
      return this.numbersAt(undefined, shape, this.file.context.buffers.copy);
    const read = (block: Hyperslab): FloatArray => this.numbersAt(block.start, block.count);
    if (!chunk || (this.filters.length === 0 && elementCount(chunk) > MAX_CACHED_CHUNK_VALUES))
      return this.numbersAt(start, count, this.file.context.buffers.copy);
    this.checkInside(start, count);
    const alignedCount = elementCount(alignedShape({ start, count }, chunk, shape));
    if (alignedCount === elementCount(count) && alignedCount <= MAX_CHUNKS_PER_READ * elementCount(chunk))
      return this.numbersAt(start, count, this.file.context.buffers.copy);
    const array = {
      key: `${this.file.id}${this.path}`,
      shape,
      chunk,
      valueBytes: decodedBytes(this.numberType),
      read,
    };
    return readThroughWindows(array, { start, count }, this.file.context);
  }

  /**
   * Reads `count` rows from `first` along the slowest axis, or along the axis after the indices in `leading`. For
   * many small reads: it fetches and caches whole chunks. Do not modify the result.
   */
  readRows(first: number, count: number, leading: readonly number[] = []): FloatArray {
    const axis = leading.length;
    const rowShape = this.shape.slice(axis + 1);
    const rowLength = elementCount(rowShape);
    const read = (from: number, rows: number, copy?: Copy): FloatArray =>
      this.numbersAt(
        [...leading, from, ...rowShape.map(() => 0)],
        [...leading.map(() => 1), rows, ...rowShape],
        copy,
      );

    const chunkRows = this.metadata.chunks?.[axis] ?? 1;
    const windowRows = Math.ceil(WINDOW_VALUES / rowLength / chunkRows) * chunkRows;
    if (windowRows * rowLength > MAX_WINDOW_VALUES)
      return this.readBlock(
        [...leading, first, ...rowShape.map(() => 0)],
        [...leading.map(() => 1), count, ...rowShape],
      );
    const inside = first >= 0 && count > 0 && first + count <= this.shape[axis];
    const long = count >= (this.metadata.chunks ? windowRows : windowRows / 16);
    if (!inside || long) return read(first, count, this.file.context.buffers.copy);

    const [windows, touched] = [windowCacheOf(this.file.context), touchedWindowsOf(this.file.context)];
    const keyOf = (from: number): string => `${this.id}:${leading}:${from}`;
    const skip = first % windowRows;
    // An isolated read, such as a probe, fetches no window. Windows pay off only once reads come close together.
    const isNear = (from: number): boolean => windows.has(keyOf(from)) || touched.has(keyOf(from));
    if (!this.metadata.chunks && !isNear(first - skip) && !isNear(first - skip - windowRows)) {
      touched.set(keyOf(first - skip), true);
      return read(first, count);
    }

    const windowAt = (from: number): FloatArray => {
      const key = keyOf(from);
      const values = windows.get(key) ?? read(from, Math.min(windowRows, this.shape[axis] - from));
      windows.set(key, values);
      return values;
    };
    const head = windowAt(first - skip).subarray(skip * rowLength, (skip + count) * rowLength);
    if (skip + count <= windowRows) return head;
    const joined = new (head instanceof Float32Array ? Float32Array : Float64Array)(count * rowLength);
    joined.set(head);
    joined.set(windowAt(first - skip + windowRows).subarray(0, joined.length - head.length), head.length);
    return joined;
  }

  /** All rows, or `count` rows from `first`. */
  readTable(first?: number, count = 1): Table {
    const { datatype } = this;
    if (datatype.kind !== 'compound') throw damaged(this.file.name, `${this.path} is not a table.`);
    if (first !== undefined) this.checkFitsInFile(count, MAX_UNWRITTEN_BYTES);
    const bytes = first === undefined ? this.written().bytes() : this.bytes([first], [count]);
    // h5wasm byte-swaps a compound only when all of its members have the same byte order.
    const swapped = new Set(byteOrdersIn(datatype)).size === 1;
    return decodeTable(
      bytes,
      this.membersInMemory(datatype.members),
      this.metadata.size,
      swapped ? 'little' : undefined,
    );
  }

  /** A variable-length member is a pointer in memory, which is shorter than in the file and moves those after it. */
  private membersInMemory(stored: readonly Member[]): Member[] {
    const offsets = new Map(this.metadata.compound_type?.members.map(({ name, offset }) => [name, offset]));
    return stored.map((member) => ({ ...member, offset: offsets.get(member.name) ?? member.offset }));
  }

  readStrings(): string[] {
    if (this.metadata.type !== TYPE.string) throw damaged(this.file.name, `${this.path} does not hold text.`);
    const bytes = this.written().bytes();
    if (!this.metadata.vlen) return decodeStrings(bytes, this.metadata.size);
    return this.file.call(this.path, () => this.variableStrings(bytes));
  }

  private get numberType(): NumberType {
    const { datatype } = this;
    if (datatype.kind === 'number') return datatype;
    throw damaged(this.file.name, `${this.path} does not hold numbers.`);
  }

  private numbersAt(start: readonly number[] | undefined, count: readonly number[], copy?: Copy): FloatArray {
    const { numberType } = this;
    // h5wasm has already converted the values to little-endian.
    return decodeNumbers(this.bytes(start, count, copy), numberType, 'little');
  }

  private checkFitsInFile(values: number, unwrittenBytes = 0): void {
    const bytes = values * this.metadata.size;
    const { size } = this.file.source;
    if (
      bytes <= Math.max(unwrittenBytes, size) ||
      (this.filters.length > 0 && bytes <= size * MAX_COMPRESSION)
    )
      return;
    const [claimed, held] = [this.length * this.metadata.size, size].map((count) =>
      count.toLocaleString('en'),
    );
    throw damaged(
      this.file.name,
      `${this.path} was never written: it claims ${claimed} bytes in a file of ${held}.`,
    );
  }

  private checkInside(start: readonly number[], count: readonly number[]): void {
    const { shape } = this;
    const fits = (from: number, axis: number): boolean =>
      Number.isInteger(from) &&
      Number.isInteger(count[axis]) &&
      from >= 0 &&
      from + count[axis] <= shape[axis];
    if (start.length !== shape.length || !start.every(fits)) {
      throw damaged(
        this.file.name,
        `${this.path} has the shape (${shape}), too small for (${count}) values from (${start}).`,
      );
    }
  }

  private bytes(start?: readonly number[], count: readonly number[] = this.shape, copy?: Copy): Uint8Array {
    if (start) this.checkInside(start, count);
    return this.readStored(start, count, copy);
  }

  /** Numbers come as little-endian. */
  protected readStored(
    start: readonly number[] | undefined,
    count: readonly number[],
    copy?: Copy,
  ): Uint8Array {
    // HDF5 cannot see the other files, and would hand out fill values in their place.
    if (this.metadata.virtual_sources?.some((source) => source.file_name !== '.')) {
      throw new DataError(
        this.file.name,
        `${this.path} is a virtual dataset whose values lie in other files, which amrscope does not read.`,
        'Copy it into one file with "h5repack -l CONTI".',
      );
    }
    const { filters } = this;
    const { library, plugins } = this.file.instance;
    plugins.install(this.file.name, filters);
    try {
      return this.file.call(this.path, (id) =>
        this.readRaw(
          elementCount(count) * this.metadata.size,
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
      // Filters are not checked before the read: a writer that lacked an optional filter stored the chunks unfiltered.
      throw plugins.missingFilterError(this.file.name, this.path, filters) ?? error;
    }
  }

  private readRaw(
    byteCount: number,
    fill: (pointer: bigint) => void,
    copy = (bytes: Uint8Array): Uint8Array => bytes.slice(),
  ): Uint8Array {
    if (byteCount === 0) return new Uint8Array();
    const { library } = this.file;
    const pointer = byteCount <= MAX_READ_BYTES ? library._malloc(byteCount) : 0;
    if (pointer === 0) {
      throw new DataError(
        this.file.name,
        `${this.path} needs ${Math.ceil(byteCount / 2 ** 20)} MiB in one piece; the limit is ${MAX_READ_BYTES / 2 ** 20} MiB.`,
        'Write the output in more files, or with smaller chunks.',
      );
    }
    try {
      fill(BigInt(pointer));
      return copy(library.HEAPU8.subarray(pointer, pointer + byteCount));
    } finally {
      library._free(pointer);
    }
  }

  private variableStrings(bytes: Uint8Array): string[] {
    const { library } = this.file;
    return Array.from(new Uint32Array(bytes.buffer), (pointer) => {
      const text = library.UTF8ToString(pointer).trim();
      library._free(pointer);
      return text;
    });
  }
}
