import type { ByteSource } from './byte-source';
import { baseName, folderOf } from './paths';
import type { ReadContext } from './read-context';

/** The files that the user chose, and any others that can be reached beside them. */
export interface FileSet {
  readonly context: ReadContext;
  /** The files that were dropped or named, with folders expanded. */
  readonly chosen: readonly string[];
  /** Returns the same source for the same path, and undefined when there is no such file. */
  open(path: string): ByteSource | undefined;
  /** The names in a folder ('' or ending in `/`); those of folders end in `/`. Most web servers list nothing. */
  list(folder: string): string[];
  /** Every byte crosses a network, so nothing is read that the view does not need. */
  readonly isRemote?: boolean;
}

export function fileSetOf(sources: ReadonlyMap<string, ByteSource>, context: ReadContext): FileSet {
  const folders = new Map<string, Set<string>>();
  for (const path of sources.keys()) {
    let folder = '';
    for (const name of path.split(/(?<=\/)/)) {
      folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(name));
      folder += name;
    }
  }
  return {
    context,
    chosen: [...sources.keys()],
    open: (path) => sources.get(path),
    list: (folder) => [...(folders.get(folder) ?? [])],
  };
}

/** Finds a file that `from` refers to. Only the base name is used, as the stored path may be from another computer. */
export function findNamed(files: FileSet, from: string, storedPath: string): string | undefined {
  const name = baseName(storedPath);
  const sibling = folderOf(from) + name;
  if (files.open(sibling)) return sibling;
  const elsewhere = files.chosen.filter((path) => baseName(path) === name);
  return elsewhere.length === 1 ? elsewhere[0] : undefined;
}

/** Deep enough for a folder of outputs that have subfolders. The limit also stops symlink loops. */
const FOLDER_DEPTH = 3;

export function filesBelow(list: FileSet['list'], folder: string, depth: number = FOLDER_DEPTH): string[] {
  return list(folder).flatMap((name) => {
    if (!name.endsWith('/')) return [folder + name];
    return depth > 0 ? filesBelow(list, folder + name, depth - 1) : [];
  });
}

export function memoizeOpen(open: FileSet['open']): FileSet['open'] {
  const sources = new Map<string, ByteSource | undefined>();
  return (path) => {
    if (!sources.has(path)) sources.set(path, open(path));
    return sources.get(path);
  };
}

/** A set that adds the path of each file that is read to `read`. */
export function withReadsRecorded(files: FileSet, read: Set<string>): FileSet {
  const open = (path: string): ByteSource | undefined => {
    const source = files.open(path);
    return (
      source && {
        ...source,
        readInto(offset, target) {
          read.add(path);
          source.readInto(offset, target);
        },
      }
    );
  };
  return { ...files, open: memoizeOpen(open) };
}
