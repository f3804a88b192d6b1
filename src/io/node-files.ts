import {
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  type Stats,
  statSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { resolve, sep } from 'node:path';
import { withBlockCache } from './block-cache';
import { type ByteSource, cutShort } from './byte-source';
import { DataError, messageOf } from './data-error';
import { type FileSet, filesBelow, memoizeOpen } from './file-set';
import { baseName } from './paths';
import { type Host, ReadContext } from './read-context';

/** The build points this at the site's copy. */
const PLUGIN_FOLDER: string = import.meta.env?.HDF5_FILTERS ?? 'h5wasm-plugins/plugins';

/** A context that loads each HDF5 filter plugin from the installed package when a file first needs it. */
export function nodeContext(host: Host = {}): ReadContext {
  const require = createRequire(import.meta.url);
  return new ReadContext({
    ...host,
    loadPlugin: (name) => readFileSync(require.resolve(`${PLUGIN_FOLDER}/libH5Z${name}.so`)),
  });
}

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

export interface DiskOptions {
  /** Each read fails unless the path still leads to the same, unchanged file. */
  isPinned?: boolean;
}

const versionOf = ({ ino, size, mtimeMs }: Stats): string => `${ino} ${size} ${mtimeMs}`;

export function diskSource(path: string, { isPinned }: DiskOptions = {}): ByteSource | undefined {
  const stats = statOf(path);
  if (!stats?.isFile()) return undefined;
  const name = baseName(path);
  return {
    name,
    size: stats.size,
    // A copy can be given the old time of modification, but not the old time of change.
    stamp: `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`,
    // Opened for each read, since an output can have more files than a process may hold open.
    readInto(offset, target) {
      const descriptor = withAccess(path, () => openSync(path, 'r'));
      try {
        if (isPinned && versionOf(fstatSync(descriptor)) !== versionOf(stats))
          throw new DataError(name, 'It changed on the server after it was opened.', 'Open it again.');
        for (let done = 0; done < target.length; ) {
          const count = readSync(descriptor, target, done, target.length - done, offset + done);
          if (count === 0) throw cutShort(name, offset + done, stats.size);
          done += count;
        }
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

function openFile(path: string, context: ReadContext, options: DiskOptions): ByteSource | undefined {
  const source = diskSource(path, options);
  return source && withBlockCache(source, context);
}

function list(folder: string): string[] {
  if (!statOf(folder)?.isDirectory()) return [];
  return withAccess(folder, () => readdirSync(folder)).map((name) =>
    statOf(folder + name)?.isDirectory() ? `${name}/` : name,
  );
}

export function nodeFiles(
  paths: readonly string[],
  context: ReadContext = nodeContext(),
  options: DiskOptions = {},
): FileSet {
  const chosen = paths.flatMap((given) => {
    const path = resolve(given).split(sep).join('/');
    const stats = statOf(path);
    if (!stats) throw new DataError(given, 'There is no such file or folder.', 'Check the path.');
    const found = stats.isDirectory() ? filesBelow(list, `${path}/`) : [path];
    if (found.length === 0) throw new DataError(given, 'The folder is empty.', 'Check the path.');
    return found;
  });
  return { context, chosen, open: memoizeOpen((path) => openFile(path, context, options)), list };
}
