import type { CacheFolder } from './cache-folder';

/** Frees a buffer now, where the engine can. Left to the garbage collector, large ones pile up to hundreds of MB. */
export function discard(buffer: ArrayBufferLike): void {
  (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

/**
 * As `discard`, for buffers that the browser has handed over, from a worker or a stream. It keeps its own reference to
 * those until a garbage collection, but gives that up when they are sent to a port that is closed.
 */
export function discardReceived(buffers: ArrayBufferLike[]): void {
  if (buffers.length === 0) return;
  const { port1, port2 } = new MessageChannel();
  port2.close();
  port1.postMessage(undefined, buffers as ArrayBuffer[]);
  port1.close();
}

/**
 * The browser keeps internal copies of what it reads, which only a garbage collection frees. Some buffers are left
 * unfreed to trigger collections: with none, a pass over 8 GB used twice the memory.
 */
const FRACTION_LEFT_TO_COLLECTOR = 1 / 4;

/** Reuses buffers in a pass over gigabytes, where allocating one for each patch costs more than reading it. */
export class BufferPool {
  /** The buffers of the last call of `lend`, in the order of their use. */
  private readonly spare: Uint8Array[] = [];
  private used?: number;
  private bytesReleased = 0;
  private bytesLeft = 0;

  lend<Result>(action: () => Result): Result {
    const before = this.used;
    this.used ??= 0;
    try {
      return action();
    } finally {
      this.used = before;
    }
  }

  /** Releases a buffer that the browser has read into. Most are freed at once, the rest by the garbage collector. */
  release(buffer: ArrayBufferLike): void {
    const { byteLength } = buffer;
    this.bytesReleased += byteLength;
    if (this.bytesLeft + byteLength <= FRACTION_LEFT_TO_COLLECTOR * this.bytesReleased)
      this.bytesLeft += byteLength;
    else discard(buffer);
  }

  /** Copies bytes into a buffer of their own, which comes from the pool while `lend` runs. */
  readonly copy = (bytes: Uint8Array): Uint8Array => {
    const { spare, used } = this;
    if (used === undefined) return bytes.slice();
    if (spare[used]?.length === bytes.length) spare[used].set(bytes);
    else spare[used] = bytes.slice();
    this.used = used + 1;
    return spare[used];
  };
}

/** While `action` runs, patches may be read into pooled buffers. The next call overwrites them, so keep none. */
export const withLentBuffers = <Result>(pool: BufferPool | undefined, action: () => Result): Result =>
  pool ? pool.lend(action) : action();

export interface ServerWait {
  host: string;
  /** The HTTP status of the last response; 0 if there was none. */
  status: number;
  /** The time of the next request, as from `Date.now`. */
  until: number;
}

/** What reading needs from the program that it runs in. */
export interface Host {
  /** The code of an HDF5 filter plugin. Synchronous, as it is called in the middle of a read. */
  loadPlugin?(name: string, context: ReadContext): Uint8Array;
  /** Called at each pause before a retry, and with undefined when the waiting is over. */
  onServerWait?(wait: ServerWait | undefined): void;
  cacheFolder?(context: ReadContext): Promise<CacheFolder | undefined>;
  /** Only where bricks are sent over a network. */
  deflate?(bytes: Uint8Array): Uint8Array;
  /** The memory for the decoded patches of a large output. */
  patchBytes?: number;
}

/**
 * State shared by all files of one thread. Modules attach their caches and the HDF5 library to it with `oncePer` on
 * first use, so cache limits apply per context.
 */
export class ReadContext {
  readonly buffers = new BufferPool();
  private ids = 0;

  constructor(readonly host: Host = {}) {}

  /** A unique number for cache keys. */
  nextId(): number {
    return this.ids++;
  }
}
