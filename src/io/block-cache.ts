import { LRUCache } from 'lru-cache';
import type { ByteSource } from './byte-source';

const BLOCK_BYTES = 2 ** 19;
const CACHE_BYTES = 96 * 2 ** 20;

const blocks = new LRUCache<string, Uint8Array>({
  maxSize: CACHE_BYTES,
  sizeCalculation: (block) => block.length,
});
let sourceCount = 0;

/** HDF5 makes thousands of tiny reads, and each would cost a round trip to the browser or the server. */
export function withBlockCache(source: ByteSource): ByteSource {
  const id = sourceCount++;

  function blockAt(start: number): Uint8Array {
    const key = `${id}:${start}`;
    let block = blocks.get(key);
    if (!block) {
      block = new Uint8Array(Math.min(BLOCK_BYTES, source.size - start));
      source.readInto(start, block);
      blocks.set(key, block);
    }
    return block;
  }

  return {
    name: source.name,
    size: source.size,
    readInto(offset, target) {
      // A long read is one request already, and would only push useful blocks out.
      if (target.length >= 2 * BLOCK_BYTES) return source.readInto(offset, target);
      for (let done = 0; done < target.length; ) {
        const skip = (offset + done) % BLOCK_BYTES;
        const part = blockAt(offset + done - skip).subarray(skip, skip + target.length - done);
        if (part.length === 0) throw new RangeError(`Read past the end of ${source.name}`);
        target.set(part, done);
        done += part.length;
      }
    },
  };
}
