import { type ByteSource, readBytes } from '../byte-source';
import { type DataError, damaged } from '../data-error';
import { oncePer } from '../memoize';

// Parsers for the B-trees and heaps of the HDF5 file format that object headers point to.

const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
/** The bytes of a B-tree node's signature, version and type; and the same plus its checksum. */
const [NODE_PREFIX, NODE_OVERHEAD] = [6, 10];
const MAX_DEPTH = 16;
const [HUGE_OBJECT, TINY_OBJECT] = [1, 2];

/** The signature is at 0 or, after a user block, at a power of two from 512. */
export const superblockOffset = oncePer((source: ByteSource): number | undefined => {
  for (let at = 0; at + SIGNATURE.length <= source.size; at = Math.max(512, at * 2))
    if (readBytes(source, at, SIGNATURE.length).every((byte, n) => byte === SIGNATURE[n])) return at;
  return undefined;
});

export const paddedTo8 = (length: number): number => Math.ceil(length / 8) * 8;

/** The bytes that HDF5 takes to store numbers up to `max`. */
export const bytesToHold = (max: number): number => Math.floor(Math.log2(Math.max(1, max)) / 8) + 1;

/** Reads little-endian fields one after another. */
export class Cursor {
  at = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly file: Structures,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  skip(length: number): this {
    if (!(length >= 0 && length <= this.remaining)) throw this.file.corruptionError();
    this.at += length;
    return this;
  }

  take(length: number): Cursor {
    return new Cursor(this.bytes.subarray(this.at, this.skip(length).at), this.file);
  }

  number(length: number): number {
    let value = 0;
    for (let first = this.at, n = this.skip(length).at - 1; n >= first; n--)
      value = value * 256 + this.bytes[n];
    return value;
  }

  /** Each byte as one letter. */
  text(length: number): string {
    let text = '';
    for (let n = this.at, end = this.skip(length).at; n < end; n++)
      text += String.fromCharCode(this.bytes[n]);
    return text;
  }

  /** Infinity for HDF5's undefined address. */
  address(): number {
    const { addressBytes } = this.file;
    const address = this.number(addressBytes);
    return address >= 256 ** addressBytes - 1 ? Number.POSITIVE_INFINITY : address;
  }

  length(): number {
    return this.number(this.file.lengthBytes);
  }
}

/** Reads one file's low-level structures by their HDF5 addresses. */
export class Structures {
  readonly addressBytes: number;
  readonly lengthBytes: number;
  /** The address of the object header that extends the superblock. */
  readonly extension: number;
  private readonly base: number;
  private lastStrings?: { address: number; byIndex: Map<number, Cursor> };

  constructor(readonly source: ByteSource) {
    this.base = superblockOffset(source) ?? 0;
    const superblock = this.at(SIGNATURE.length, 96);
    const isOld = superblock.number(1) < 2;
    this.addressBytes = superblock.skip(isOld ? 4 : 0).number(1);
    this.lengthBytes = superblock.number(1);
    this.extension = isOld ? Number.POSITIVE_INFINITY : superblock.skip(1 + this.addressBytes).address();
  }

  corruptionError(): DataError {
    return damaged(this.source.name, 'One of its HDF5 headers is broken.');
  }

  /** A cursor over up to `length` bytes. If a `signature` is given, it is checked and skipped. */
  at(address: number, length: number, signature = ''): Cursor {
    const offset = this.base + address;
    if (!(offset < this.source.size && length >= 0)) throw this.corruptionError();
    const cursor = new Cursor(
      readBytes(this.source, offset, Math.min(length, this.source.size - offset)),
      this,
    );
    if (cursor.text(signature.length) !== signature) throw this.corruptionError();
    return cursor;
  }

  /** Tests the checksum of a block, which follows it unless it lies inside. Left out where the library has done so. */
  verify(_address: number, _length: number, _checksumAt?: number): void {}

  /** Reads a variable-length string through its reference into a global heap. */
  variableText(reference: Cursor): Uint8Array {
    const [length, address, index] = [reference.number(4), reference.address(), reference.number(4)];
    if (length === 0) return new Uint8Array();
    if (this.lastStrings?.address !== address) {
      const headerBytes = paddedTo8(8 + this.lengthBytes);
      const start = this.at(address, headerBytes, 'GCOL');
      checkGlobalHeap(this.source, this.base + address, start.bytes);
      const heap = this.at(address, start.skip(4).length()).skip(headerBytes);
      const byIndex = new Map<number, Cursor>();
      while (heap.remaining >= headerBytes) {
        const header = heap.take(headerBytes);
        const number = header.number(2);
        // The free space comes last.
        if (number === 0) break;
        byIndex.set(number, heap.take(paddedTo8(header.skip(6).length())));
      }
      this.lastStrings = { address, byIndex };
    }
    const text = this.lastStrings.byIndex.get(index);
    if (!text) throw this.corruptionError();
    return text.bytes.subarray(0, length);
  }

  /** All records of a version 2 B-tree. */
  records(address: number): Cursor[] {
    const header = this.at(address, 64, 'BTHD').skip(2);
    const [nodeBytes, recordBytes, treeDepth] = [4, 2, 2].map((length) => header.number(length));
    if (treeDepth > MAX_DEPTH || recordBytes === 0) throw this.corruptionError();

    // A pointer to a child counts its records, and above depth 1 also all those below it.
    let maxBelow = Math.floor((nodeBytes - NODE_OVERHEAD) / recordBytes);
    const countBytes = bytesToHold(maxBelow);
    const totalBytes = [0];
    for (let depth = 1; depth < treeDepth; depth++) {
      const pointerBytes = this.addressBytes + countBytes + totalBytes[depth - 1];
      const max = Math.floor((nodeBytes - NODE_OVERHEAD - pointerBytes) / (recordBytes + pointerBytes));
      maxBelow = (max + 1) * maxBelow + max;
      totalBytes.push(bytesToHold(maxBelow));
    }

    const records: Cursor[] = [];
    const seen = new Set<number>();
    const visit = (at: number, count: number, depth: number): void => {
      if (seen.has(at)) throw this.corruptionError();
      seen.add(at);
      const node = this.at(at, nodeBytes, depth > 0 ? 'BTIN' : 'BTLF').skip(NODE_PREFIX - 4);
      for (let n = 0; n < count; n++) records.push(node.take(recordBytes));
      for (let n = 0; depth > 0 && n <= count; n++) {
        visit(node.address(), node.number(countBytes), depth - 1);
        node.skip(totalBytes[depth - 1]);
      }
      this.verify(at, node.at);
    };
    const root = header.skip(2).address();
    const rootCount = header.number(2);
    this.verify(address, header.at + this.lengthBytes);
    if (Number.isFinite(root)) visit(root, rootCount, treeDepth);
    return records;
  }

  /** Returns the function from an ID to its object in a fractal heap. */
  heap(address: number): (id: Cursor) => Cursor {
    const { addressBytes, lengthBytes } = this;
    const header = this.at(address, 320, 'FRHP').skip(5);
    const blocksHaveChecksums = (header.number(1) & 2) > 0;
    const largestObject = header.number(4);
    const hugeTree = header.skip(lengthBytes).address();
    const width = header.skip(9 * lengthBytes + addressBytes).number(2);
    const [firstBlock, largestBlock] = [header.length(), header.length()];
    const offsetBytes = Math.ceil(header.number(2) / 8);
    const root = header.skip(2).address();
    const rootRows = header.number(2);
    this.verify(address, header.at);
    const prefixBytes = 5 + addressBytes + offsetBytes;
    const sizeBytes = Math.min(Math.ceil(Math.log2(largestBlock) / 8), bytesToHold(largestObject));

    const inDirectBlock = (block: number, blockBytes: number, offset: number): number => {
      if (blocksHaveChecksums) this.verify(block, blockBytes, prefixBytes);
      return block + offset;
    };

    // An indirect block is a table with rows of `width` blocks, which double in size from the third row. Large blocks
    // are themselves tables.
    const locate = (table: number, rows: number, offset: number, depth: number): number => {
      const doublings = offset < width * firstBlock ? -1 : Math.floor(Math.log2(offset / width / firstBlock));
      const blockBytes = firstBlock * 2 ** Math.max(0, doublings);
      const inRow = doublings < 0 ? offset : offset - width * blockBytes;
      const entry = (doublings + 1) * width + Math.floor(inRow / blockBytes);
      if (depth > MAX_DEPTH || !Number.isInteger(entry)) throw this.corruptionError();
      this.verify(table, prefixBytes + rows * width * addressBytes);
      const block = this.at(table + prefixBytes + entry * addressBytes, addressBytes).address();
      const inBlock = inRow % blockBytes;
      if (blockBytes <= largestBlock) return inDirectBlock(block, blockBytes, inBlock);
      return locate(block, Math.log2(blockBytes / width / firstBlock) + 1, inBlock, depth + 1);
    };

    let huge: Map<number, [address: number, length: number]> | undefined;
    return (id) => {
      const first = id.number(1);
      if (first >> 4 === TINY_OBJECT) return id.take((first & 15) + 1);
      if (first >> 4 !== HUGE_OBJECT) {
        const offset = id.number(offsetBytes);
        const start =
          rootRows > 0 ? locate(root, rootRows, offset, 0) : inDirectBlock(root, firstBlock, offset);
        return this.at(start, id.number(sizeBytes));
      }
      if (addressBytes + lengthBytes <= id.remaining) return this.at(id.address(), id.length());
      huge ??= new Map(
        this.records(hugeTree).map((record) => {
          const place: [number, number] = [record.address(), record.length()];
          return [record.length(), place];
        }),
      );
      const place = huge.get(id.number(id.remaining));
      if (!place) throw this.corruptionError();
      return this.at(...place);
    };
  }
}

/** "GCOL", version 1 and three reserved bytes. */
const START = [0x47, 0x43, 0x4f, 0x4c, 1, 0, 0, 0];
/** The header size of the heap and of each object in it. Both headers end in a size field. */
const HEADER_BYTES = 16;
const MAX_HEAP_BYTES = 2 ** 28;

/**
 * HDF5 loops for ever on a global heap (which stores variable-length strings) with an object of size 0. So if
 * `bytes`, read at `offset`, are the start of a heap, it is validated before HDF5 sees it.
 */
export function checkGlobalHeap(source: ByteSource, offset: number, bytes: Uint8Array): void {
  if (bytes.length < HEADER_BYTES || !START.every((byte, n) => bytes[n] === byte)) return;
  const corruptionError = (): Error =>
    damaged(source.name, `Its HDF5 global heap at byte ${offset} is broken.`);
  const size = new DataView(bytes.buffer, bytes.byteOffset).getUint32(8, true);
  if (size > MAX_HEAP_BYTES) throw corruptionError();
  const heap = new DataView(readBytes(source, offset, size).buffer);
  for (let at = HEADER_BYTES; at + HEADER_BYTES <= size; ) {
    const stated = heap.getUint32(at + 8, true);
    const isFreeSpace = heap.getUint16(at, true) === 0;
    const length = isFreeSpace ? stated : HEADER_BYTES + Math.ceil(stated / 8) * 8;
    if (length === 0 || at + length > size) throw corruptionError();
    at += length;
  }
}
