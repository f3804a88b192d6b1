import { type ByteSource, readBytes } from '../byte-source';
import { damaged } from '../data-error';

/** "GCOL", version 1 and three reserved bytes. */
const START = [0x47, 0x43, 0x4f, 0x4c, 1, 0, 0, 0];
/** Of the heap and of each object in it; both end in their size. */
const HEADER_BYTES = 16;
const MAX_HEAP_BYTES = 2 ** 28;

/**
 * HDF5 loops for ever on a global heap, the home of variable-length strings, that has an object of no size.
 * So a heap is walked here first, when `bytes`, read at `offset`, turn out to be the start of one.
 */
export function checkGlobalHeap(source: ByteSource, offset: number, bytes: Uint8Array): void {
  if (bytes.length < HEADER_BYTES || !START.every((byte, n) => bytes[n] === byte)) return;
  const fault = (): Error => damaged(source.name, `Its store of strings at byte ${offset} is broken.`);
  const size = new DataView(bytes.buffer, bytes.byteOffset).getUint32(8, true);
  if (size > MAX_HEAP_BYTES) throw fault();
  const heap = new DataView(readBytes(source, offset, size).buffer);
  for (let at = HEADER_BYTES; at + HEADER_BYTES <= size; ) {
    const stated = heap.getUint32(at + 8, true);
    const isFreeSpace = heap.getUint16(at, true) === 0;
    const length = isFreeSpace ? stated : HEADER_BYTES + Math.ceil(stated / 8) * 8;
    if (length === 0 || at + length > size) throw fault();
    at += length;
  }
}
