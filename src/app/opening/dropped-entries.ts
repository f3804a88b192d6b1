import { runTask } from './task';
import { takeTurn } from './turns';

interface Found {
  path: string;
  file: File;
}

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // Chromium hands them over a hundred at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

async function filesIn(entry: FileSystemEntry): Promise<Found[]> {
  if (entry.isDirectory)
    return (await Promise.all((await entriesIn(entry as FileSystemDirectoryEntry)).map(filesIn))).flat();
  // A broken link gives no file; a reader that needs it names it as missing.
  return new Promise((resolve) => {
    (entry as FileSystemFileEntry).file(
      (file) => resolve([{ path: entry.fullPath.replace(/^\//, ''), file }]),
      () => resolve([]),
    );
  });
}

export function pickedFiles(files: Iterable<File>): Found[] {
  return [...files].map((file) => ({ path: file.webkitRelativePath || file.name, file }));
}

/** Must be called while the drop event runs: its items are gone afterwards. Undefined if it is cancelled. */
export async function droppedEntries(transfer: DataTransfer): Promise<Found[] | undefined> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return pickedFiles(transfer.files);
  takeTurn().claim();
  const listing = Promise.all(entries.map(filesIn));
  // A large folder takes seconds to list. As a task it shows progress, and gives way to the next drop.
  const cancelled = await runTask(
    entries[0].name,
    ({ signal }) =>
      new Promise((resolve, reject) => {
        signal.addEventListener('abort', reject);
        void Promise.allSettled([listing]).then(() => resolve());
      }),
  );
  return cancelled ? undefined : (await listing).flat();
}
