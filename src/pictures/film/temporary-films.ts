import { delay } from '../../io/delay';

// Films are written into the origin's private file system. The Blob of a finished one reads from its file, so the page
// holds a lock of the file's name until it closes. A file whose lock is free belongs to no page.

const FOLDER = 'films';
/** The origin may be another site's, whose own files are left alone. Chromium adds a suffix while it writes. */
const OWN_NAME = /^amrscope-[\da-f-]{36}/;
/** A download can go on after its page has closed. */
const KEPT_MILLISECONDS = 10 * 60_000;
const MAX_PAUSE_MILLISECONDS = 1000;

export interface TemporaryFilm {
  handle: FileSystemFileHandle;
  stream: FileSystemWritableFileStream;
  remove(): Promise<void>;
}

async function folderOfFilms(create: boolean): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create });
}

/** Resolves, once the lock is held, to the function that releases it. */
function holdLock(name: string): Promise<() => void> {
  return new Promise((resolve, reject) => {
    navigator.locks.request(name, () => new Promise<void>((release) => resolve(release))).catch(reject);
  });
}

/** Chromium keeps a file locked for a moment after its stream is aborted. */
async function removeOnceFree(folder: FileSystemDirectoryHandle, name: string): Promise<void> {
  for (let pause = 10; ; pause *= 2) {
    try {
      return await folder.removeEntry(name);
    } catch (error) {
      if ((error as Error).name === 'NotFoundError' || pause > MAX_PAUSE_MILLISECONDS) throw error;
      await delay(pause);
    }
  }
}

/** Undefined where the browser has no such file system, or forbids it, as on plain http and in some private windows. */
export async function createTemporaryFilm(): Promise<TemporaryFilm | undefined> {
  let remove: TemporaryFilm['remove'] | undefined;
  try {
    const [folder, name] = [await folderOfFilms(true), `amrscope-${crypto.randomUUID()}`];
    const release = await holdLock(name);
    // What cannot be removed now is stale once the lock is free.
    remove = () => removeOnceFree(folder, name).then(release, release);
    const handle = await folder.getFileHandle(name, { create: true });
    return { handle, stream: await handle.createWritable(), remove };
  } catch {
    await remove?.();
    return undefined;
  }
}

async function removeIfStale(folder: FileSystemDirectoryHandle, name: string): Promise<void> {
  const lockName = OWN_NAME.exec(name)?.[0];
  if (!lockName) return;
  await navigator.locks.request(lockName, { ifAvailable: true }, async (isFree) => {
    if (!isFree) return;
    const { lastModified } = await (await folder.getFileHandle(name)).getFile();
    if (Date.now() - lastModified > KEPT_MILLISECONDS) await folder.removeEntry(name);
  });
}

/** Removes the films of pages that have closed. Never fails. */
export async function removeStaleFilms(): Promise<void> {
  try {
    const folder = await folderOfFilms(false);
    const names: string[] = [];
    for await (const name of folder.keys()) names.push(name);
    await Promise.allSettled(names.map((name) => removeIfStale(folder, name)));
  } catch {
    // No film was ever written here.
  }
}
