import { type CacheEntry, type CacheFolder, surplusOf } from './cache-folder';
import { blobSource } from './dropped-files';
import type { BufferPool } from './read-context';

const FOLDER = 'passes';
const MAX_BYTES = 2 * 2 ** 30;

interface SyncHandle {
  write(bytes: Uint8Array): number;
  truncate(size: number): void;
  flush(): void;
  close(): void;
}

type Folder = FileSystemDirectoryHandle & { keys(): AsyncIterable<string> };

function cacheIn(folder: Folder, buffers: BufferPool): CacheFolder {
  const fileOf = (name: string): Promise<File | undefined> =>
    folder
      .getFileHandle(name)
      .then((handle) => handle.getFile())
      .catch(() => undefined);
  // A file that another tab is writing cannot be removed, and need not be.
  const remove = (name: string): Promise<void> => folder.removeEntry(name).catch(() => {});
  async function names(): Promise<string[]> {
    const found: string[] = [];
    for await (const name of folder.keys()) found.push(name);
    return found;
  }
  async function trim(): Promise<void> {
    const entries: CacheEntry[] = [];
    for (const name of await names()) {
      const file = await fileOf(name);
      if (file) entries.push({ name, size: file.size, usedAt: file.lastModified });
    }
    for (const name of surplusOf(entries, MAX_BYTES)) await remove(name);
  }
  async function openToWrite(name: string): Promise<SyncHandle> {
    await trim();
    const handle = await folder.getFileHandle(name, { create: true });
    return (handle as unknown as { createSyncAccessHandle(): Promise<SyncHandle> }).createSyncAccessHandle();
  }
  return {
    names,
    remove,
    async open(name) {
      const file = await fileOf(name);
      return file && blobSource(file, buffers);
    },
    async create(name) {
      let handle = await openToWrite(name).catch(() => undefined);
      handle?.truncate(0);
      return (
        handle && {
          append(bytes) {
            if (handle?.write(bytes) !== bytes.length) throw new Error('The storage is full.');
          },
          commit() {
            handle?.flush();
            handle?.close();
            handle = undefined;
          },
          discard() {
            if (!handle) return;
            handle.close();
            handle = undefined;
            void remove(name);
          },
        }
      );
    },
  };
}

/** A folder in the page's private file system, for a worker only. A private window may have none. */
export async function browserCacheFolder(buffers: BufferPool): Promise<CacheFolder | undefined> {
  try {
    const root = await navigator.storage.getDirectory();
    return cacheIn((await root.getDirectoryHandle(FOLDER, { create: true })) as Folder, buffers);
  } catch {
    return undefined;
  }
}
