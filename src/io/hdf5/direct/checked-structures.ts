import { type ByteSource, readHead } from '../../byte-source';
import { DataError } from '../../data-error';
import { Cursor, Structures, superblockOffset } from '../structures';
import { lookup3 } from './lookup3';

/** Something that is not read directly, because it is rare or damaged. The library reads it, or says what is wrong. */
export class UnusualStructure extends DataError {
  constructor(file: string) {
    super(file, 'It has an unusual HDF5 structure.', 'Only the HDF5 library can read it.');
  }
}

/** Undefined if `parse` meets anything unusual. Errors of the disk or the server pass through. */
export function ifUsual<Result>(parse: () => Result): Result | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof UnusualStructure) return undefined;
    throw error;
  }
}

const SUPERBLOCK_BYTES = 96;
const NEW_SUPERBLOCK_BYTES = 44;
/** No header, node or heap of a sound file is this large, and a damaged length must not be allocated. */
const MAX_STRUCTURE_BYTES = 2 ** 26;
/** In the entry of a link in an old group, a larger cache type marks a soft link. */
export const MAX_CACHE_TYPE = 1;
const MAX_REMEMBERED = 2 ** 14;

/** Structures that the library has not seen, so that their checksums and bounds are tested here. */
export class CheckedStructures extends Structures {
  /** The address of the root group's header. */
  readonly root: number;
  /** The most children of a node in an old group's B-tree, and the most links in one of its leaves. */
  readonly capacity = { node: 0, leaf: 0 };
  private readonly verified = new Set<number>();

  /** Accepts only a complete, closed file in one piece, with addresses of 8 bytes and no user block. */
  constructor(source: ByteSource) {
    if (source.size < SUPERBLOCK_BYTES || superblockOffset(source) !== 0)
      throw new UnusualStructure(source.name);
    super(source);
    const block = new Cursor(readHead(source, SUPERBLOCK_BYTES), this).skip(8);
    const version = block.number(1);
    this.expect(this.addressBytes === 8 && this.lengthBytes === 8 && [0, 2, 3].includes(version));
    if (version === 0) {
      this.expect(block.number(4) === 0);
      this.capacity.leaf = 2 * block.skip(3).number(2);
      this.capacity.node = 2 * block.number(2);
    } else block.skip(2);
    const openFlags = block.number(version === 0 ? 4 : 1);
    const isUndefined = (): boolean => block.take(8).bytes.every((byte) => byte === 255);
    // The addresses of the base, the extension and the end, and in version 0 that of the driver's settings.
    this.expect(openFlags === 0 && block.address() === 0 && isUndefined() && block.address() === source.size);
    if (version === 0) this.expect(isUndefined() && block.length() === 0);
    else this.verify(0, NEW_SUPERBLOCK_BYTES);
    this.root = block.address();
    this.expect(version > 0 || block.number(4) <= MAX_CACHE_TYPE);
  }

  override corruptionError(): DataError {
    return new UnusualStructure(this.source.name);
  }

  expect(isUsual: boolean): void {
    if (!isUsual) throw this.corruptionError();
  }

  /** Unlike `at`, this needs all the bytes to be in the file. */
  exactly(address: number, length: number, signature = ''): Cursor {
    this.expect(length <= MAX_STRUCTURE_BYTES && address + length <= this.source.size);
    return this.at(address, length, signature);
  }

  override verify(address: number, length: number, checksumAt = length): void {
    if (this.verified.has(address)) return;
    const block = this.exactly(address, Math.max(length, checksumAt + 4));
    const stored = block.skip(checksumAt).number(4);
    this.expect(stored === lookup3(block.bytes.fill(0, checksumAt, checksumAt + 4).subarray(0, length)));
    if (this.verified.size === MAX_REMEMBERED) this.verified.clear();
    this.verified.add(address);
  }
}
