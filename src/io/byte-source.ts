import { COPY_AGAIN, DataError } from './data-error';

/** Random access to one file. Reads are synchronous because HDF5's are. */
export interface ByteSource {
  /** The name to show in messages. */
  readonly name: string;
  readonly size: number;
  /** Differs between two versions of the file. Absent where that cannot be told. */
  readonly stamp?: string;
  /** Fills `target` from `offset`. The caller keeps the range inside the file. */
  readInto(offset: number, target: Uint8Array): void;
}

export function cutShort(name: string, size: number, needed: number): DataError {
  const bytes = (count: number): string => count.toLocaleString('en');
  return new DataError(
    name,
    `The file is cut short: it has ${bytes(size)} bytes and needs ${bytes(needed)}.`,
    COPY_AGAIN,
  );
}

/** Returns a fresh, aligned copy, and checks the range before allocating. */
export function readBytes(source: ByteSource, offset: number, length: number): Uint8Array<ArrayBuffer> {
  if (!(offset >= 0 && length >= 0 && offset + length <= source.size)) {
    throw cutShort(source.name, source.size, offset + length);
  }
  const bytes = new Uint8Array(length);
  if (length > 0) source.readInto(offset, bytes);
  return bytes;
}

export function readHead(source: ByteSource, length: number): Uint8Array<ArrayBuffer> {
  return readBytes(source, 0, Math.min(length, source.size));
}

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    readInto: (offset, target) => target.set(bytes.subarray(offset, offset + target.length)),
  };
}
