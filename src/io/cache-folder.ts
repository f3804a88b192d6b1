import type { ByteSource } from './byte-source';

/** A file that is being written. Others see it only whole, or reject it by its missing end. */
export interface CacheFile {
  append(bytes: Uint8Array): void;
  commit(): void;
  /** Does nothing after `commit`. */
  discard(): void;
}

/** Where results that took a pass over a file are kept. It is bounded in size: the files used longest ago go first. */
export interface CacheFolder {
  names(): Promise<string[]>;
  open(name: string): Promise<ByteSource | undefined>;
  /** Undefined if nothing can be written. */
  create(name: string): Promise<CacheFile | undefined>;
  remove(name: string): Promise<void>;
}

export interface CacheEntry {
  name: string;
  size: number;
  usedAt: number;
}

/** The entries that have to go for the rest to fit in `maxBytes`. */
export function surplusOf(entries: readonly CacheEntry[], maxBytes: number): string[] {
  let total = 0;
  return entries
    .toSorted((a, b) => b.usedAt - a.usedAt)
    .filter(({ size }) => {
      total += size;
      return total > maxBytes;
    })
    .map(({ name }) => name);
}
