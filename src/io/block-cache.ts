import { LRUCache } from 'lru-cache';
import type { ByteSource } from './byte-source';
import { oncePer } from './memoize';
import type { ReadContext } from './read-context';

/** Also the size of HDF5's own read-ahead, so every byte of a longer read is really needed. */
const BLOCK_BYTES = 2 ** 16;
/** The first read fetches this many blocks, to get the headers, or all of a small file, in one request. */
const FIRST_BLOCKS = 8;
const MAX_BLOCKS = 32;
const CACHE_BYTES = 40 * 2 ** 20;

const blockCacheOf = oncePer(
  (_: ReadContext) =>
    new LRUCache<string, Uint8Array>({
      maxSize: CACHE_BYTES,
      sizeCalculation: (block) => block.length,
    }),
);

/**
 * HDF5 makes thousands of tiny reads, and each would cost a round trip to the browser or the server. Long reads
 * are not rounded up to blocks: what lies beside a patch is usually another field.
 */
export function withBlockCache(source: ByteSource, context: ReadContext): ByteSource {
  const [blocks, id] = [blockCacheOf(context), context.nextId()];
  const keyOf = (block: number): string => `${id}:${block}`;
  const blockCount = Math.ceil(source.size / BLOCK_BYTES);

  /** Fetches as many blocks as are cached just before `first`, so requests double in size during a sequential read. */
  function blocksToFetch(first: number, needed: number): number {
    let wanted = first === 0 ? FIRST_BLOCKS : 0;
    while (wanted < MAX_BLOCKS && blocks.has(keyOf(first - wanted - 1))) wanted++;
    let count = 1;
    while (
      count < Math.max(wanted, needed) &&
      first + count < blockCount &&
      !blocks.has(keyOf(first + count))
    )
      count++;
    return count;
  }

  function fetchFrom(first: number, needed: number): Uint8Array {
    const start = first * BLOCK_BYTES;
    const bytes = new Uint8Array(Math.min(blocksToFetch(first, needed) * BLOCK_BYTES, source.size - start));
    source.readInto(start, bytes);
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
      // A copy: a view would keep its evicted neighbours in memory.
      blocks.set(keyOf(first + at / BLOCK_BYTES), bytes.slice(at, at + BLOCK_BYTES));
    }
    return bytes;
  }

  return {
    name: source.name,
    size: source.size,
    stamp: source.stamp,
    readInto(offset, target) {
      if (offset + target.length > source.size) throw new RangeError(`Read past the end of ${source.name}`);
      for (let done = 0; done < target.length; ) {
        const block = Math.floor((offset + done) / BLOCK_BYTES);
        const cached = blocks.get(keyOf(block));
        if (!cached && target.length > BLOCK_BYTES)
          return source.readInto(offset + done, target.subarray(done));
        const skip = offset + done - block * BLOCK_BYTES;
        const needed = Math.ceil((skip + target.length - done) / BLOCK_BYTES);
        const part = (cached ?? fetchFrom(block, needed)).subarray(skip, skip + target.length - done);
        target.set(part, done);
        done += part.length;
      }
    },
  };
}
