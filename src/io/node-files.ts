import { closeSync, openSync, readdirSync, readSync, type Stats, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { withBlockCache } from './block-cache';
import { type ByteSource, cutShort } from './byte-source';
import { DataError, messageOf } from './data-error';
import { type FileSet, filesBelow, rememberingOpen } from './file-set';
import { takeFiltersFromPackage } from './node-filters';
import { baseName } from './paths';

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function withAccess<T>(path: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    throw new DataError(path, `It cannot be read (${messageOf(error)}).`, 'Check its permissions.');
  }
}

function openFile(path: string): ByteSource | undefined {
  const stats = statOf(path);
  if (!stats?.isFile()) return undefined;
  const name = baseName(path);
  return withBlockCache({
    name,
    size: stats.size,
    // Opened for each read, since an output can have more files than a process may hold open.
    readInto(offset, target) {
      const descriptor = withAccess(path, () => openSync(path, 'r'));
      try {
        for (let done = 0; done < target.length; ) {
          const count = readSync(descriptor, target, done, target.length - done, offset + done);
          if (count === 0) throw cutShort(name, offset + done, stats.size);
          done += count;
        }
      } finally {
        closeSync(descriptor);
      }
    },
  });
}

function list(folder: string): string[] {
  if (!statOf(folder)?.isDirectory()) return [];
  return withAccess(folder, () => readdirSync(folder)).map((name) =>
    statOf(folder + name)?.isDirectory() ? `${name}/` : name,
  );
}

export function nodeFiles(paths: readonly string[]): FileSet {
  takeFiltersFromPackage();
  const chosen = paths.flatMap((given) => {
    const path = resolve(given).split(sep).join('/');
    const stats = statOf(path);
    if (!stats) throw new DataError(given, 'There is no such file or folder.', 'Check the path.');
    const found = stats.isDirectory() ? filesBelow(list, `${path}/`) : [path];
    if (found.length === 0) throw new DataError(given, 'The folder is empty.', 'Check the path.');
    return found;
  });
  return { chosen, open: rememberingOpen(openFile), list };
}
