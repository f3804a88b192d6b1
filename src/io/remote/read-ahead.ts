import { LRUCache } from 'lru-cache';
import type { ByteSource } from '../byte-source';
import { oncePer } from '../memoize';
import type { ReadContext } from '../read-context';

/** Shorter sequential runs are common (a few fields of one patch, then a seek), and not worth reading ahead. */
const READS_BEFORE_AHEAD = 6;
const MAX_AHEAD_BYTES = 8 * 2 ** 20;

const readAheadCacheOf = oncePer(
  (_: ReadContext) =>
    new LRUCache<object, { start: number; bytes: Uint8Array }>({
      maxSize: 4 * MAX_AHEAD_BYTES,
      sizeCalculation: ({ bytes }) => bytes.length,
    }),
);

/**
 * Merges sequential reads. It reads ahead by half the length of the run so far, so at most a third of the bytes are
 * wasted, and none when the reads are strided.
 */
export function withReadAhead(source: ByteSource, context: ReadContext): ByteSource {
  const fetched = readAheadCacheOf(context);
  const key = {};
  let requests = 0;
  let run = { start: 0, end: 0, reads: 0 };

  /** Returns how many bytes it could supply. */
  function copyFetched(offset: number, target: Uint8Array): number {
    const ahead = fetched.get(key);
    if (!ahead || offset < ahead.start) return 0;
    const part = ahead.bytes.subarray(offset - ahead.start, offset - ahead.start + target.length);
    target.set(part);
    return part.length;
  }

  return {
    name: source.name,
    size: source.size,
    stamp: source.stamp,
    readInto(offset, target) {
      const end = offset + target.length;
      run = offset === run.end ? { ...run, end, reads: run.reads + 1 } : { start: offset, end, reads: 1 };
      const done = copyFetched(offset, target);
      if (done === target.length) return;
      const rest = target.subarray(done);
      // For a small file, the latency of the requests so far has cost as much as downloading all of it.
      if (++requests === READS_BEFORE_AHEAD && source.size <= MAX_AHEAD_BYTES) {
        const whole = new Uint8Array(source.size);
        source.readInto(0, whole);
        fetched.set(key, { start: 0, bytes: whole });
        return rest.set(whole.subarray(offset + done, end));
      }
      const extra = Math.min(Math.floor((end - run.start) / 2), MAX_AHEAD_BYTES, source.size - end);
      if (run.reads < READS_BEFORE_AHEAD || extra < rest.length) return source.readInto(offset + done, rest);
      const bytes = new Uint8Array(rest.length + extra);
      source.readInto(offset + done, bytes);
      rest.set(bytes.subarray(0, rest.length));
      fetched.set(key, { start: end, bytes: bytes.slice(rest.length) });
    },
  };
}
