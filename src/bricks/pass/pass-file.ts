import { decode, encode } from 'cbor2';
import { checksum } from '../../analysis/fingerprint';
import { type ByteSource, readBytes } from '../../io/byte-source';
import type { CacheFile } from '../../io/cache-folder';
import type { Cover } from '../build/cover';

// A kept pass: its covers one after the other, an index in CBOR, and that index's length and checksum.

/** Raised whenever the same input would give another file. */
const VERSION = 1;
const TRAILER_BYTES = 8;
/** In a browser each read or write of a file takes a millisecond or so, whatever its size. */
const CHUNK_BYTES = 4 * 2 ** 20;

/** The paths of the files that a pass has read, each with its stamp. */
export type Stamps = [path: string, stamp: string][];

type Place = [offset: number, cells: number, checksum: number];

interface Index<Result> {
  version: number;
  stamps: Stamps;
  covers: [key: string, place: Place][];
  result: Result;
}

/** A cache is an aid: once writing fails, it does nothing more, and the file never appears. */
export class PassWriter {
  private readonly covers = new Map<string, Place>();
  private size = 0;
  private unwritten: Uint8Array[] = [];
  private written = 0;

  constructor(private file: CacheFile | undefined) {}

  get isWriting(): boolean {
    return this.file !== undefined;
  }

  add(key: string, { means, extents }: Cover): void {
    if (!this.file || this.covers.has(key)) return;
    const bytes = new Uint8Array(9 * extents.length);
    new Float64Array(bytes.buffer, 0, means.length).set(means);
    bytes.set(extents, means.byteLength);
    this.covers.set(key, [this.size, extents.length, checksum(bytes)]);
    this.size += bytes.length;
    this.unwritten.push(bytes);
    if (this.size - this.written >= CHUNK_BYTES) this.flush();
  }

  /** Returns whether the file is kept. Without stamps it cannot be, as a change of the data would pass unseen. */
  commit(result: unknown, stamps: Stamps | undefined): boolean {
    if (!stamps || !this.file) return false;
    const index = encode({ version: VERSION, stamps, covers: [...this.covers], result });
    this.flush();
    this.attempt((file) => {
      file.append(index);
      file.append(new Uint8Array(Uint32Array.of(index.length, checksum(index)).buffer));
      file.commit();
    });
    return this.file !== undefined;
  }

  discard(): void {
    this.file?.discard();
    this.file = undefined;
  }

  private flush(): void {
    const chunk = new Uint8Array(this.size - this.written);
    let at = 0;
    for (const bytes of this.unwritten) {
      chunk.set(bytes, at);
      at += bytes.length;
    }
    [this.unwritten, this.written] = [[], this.size];
    this.attempt((file) => file.append(chunk));
  }

  private attempt(action: (file: CacheFile) => void): void {
    try {
      if (this.file) action(this.file);
    } catch {
      this.discard();
    }
  }
}

export interface PassFile<Result> {
  result: Result;
  stamps: Stamps;
  keys: string[];
  /** Undefined if there is none, or if it is damaged. */
  cover(key: string): Cover | undefined;
}

/** Reads a chunk at once when a read starts where the last one ended. */
function withRunsJoined(source: ByteSource): ByteSource {
  let [start, lastEnd, chunk] = [0, -1, new Uint8Array()];
  return {
    ...source,
    readInto(offset, target) {
      const end = offset + target.length;
      if (offset < start || end > start + chunk.length) {
        const length = offset === lastEnd ? Math.min(CHUNK_BYTES, source.size - offset) : 0;
        [start, chunk] = [offset, readBytes(source, offset, Math.max(length, target.length))];
      }
      target.set(chunk.subarray(offset - start, end - start));
      lastEnd = end;
    },
  };
}

function checkedBytes(
  source: ByteSource,
  offset: number,
  length: number,
  sum: number,
): Uint8Array | undefined {
  try {
    const bytes = readBytes(source, offset, length);
    return checksum(bytes) === sum ? bytes : undefined;
  } catch {
    return undefined;
  }
}

function indexOf<Result>(source: ByteSource): Index<Result> | undefined {
  try {
    const end = source.size - TRAILER_BYTES;
    const [length, sum] = new Uint32Array(readBytes(source, end, TRAILER_BYTES).buffer);
    const bytes = checkedBytes(source, end - length, length, sum);
    const index = bytes && decode<Index<Result>>(bytes);
    return index?.version === VERSION ? index : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if the file is damaged or from another version. `onDamage` hears of damage that is found later. */
export function readPassFile<Result>(source: ByteSource, onDamage: () => void): PassFile<Result> | undefined {
  const index = indexOf<Result>(source);
  if (!index) return undefined;
  const { result, stamps } = index;
  const [covers, joined] = [new Map(index.covers), withRunsJoined(source)];
  return {
    result,
    stamps,
    keys: [...covers.keys()],
    cover(key) {
      const entry = covers.get(key);
      if (!entry) return undefined;
      const [offset, cells, sum] = entry;
      const bytes = checkedBytes(joined, offset, 9 * cells, sum);
      if (bytes)
        return { means: new Float64Array(bytes.buffer, 0, cells), extents: bytes.subarray(8 * cells) };
      covers.delete(key);
      onDamage();
      return undefined;
    },
  };
}
