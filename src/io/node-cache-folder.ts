import { randomUUID } from 'node:crypto';
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { type CacheFile, type CacheFolder, surplusOf } from './cache-folder';
import { diskSource } from './node-files';

const DEFAULT_GIGABYTES = 8;
/** Only such files are ever removed, in case the folder is shared with others. */
const ENDING = '.amrscope-pass';
/** A process that is ended leaves such a file behind. */
const UNFINISHED = 'unfinished-';
const DAY_MILLISECONDS = 86_400_000;

export function cacheFolderPath(): string {
  const { AMRSCOPE_CACHE, XDG_CACHE_HOME } = process.env;
  return AMRSCOPE_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'amrscope');
}

function orNone<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The command's cache. Several processes and computers can use it at once, as each file appears by renaming. */
export function nodeCacheFolder(
  folder: string = cacheFolderPath(),
  maxBytes: number = 1e9 * (Number(process.env.AMRSCOPE_CACHE_GB) || DEFAULT_GIGABYTES),
): CacheFolder {
  const pathOf = (name: string): string => join(folder, name + ENDING);
  const names = (): string[] =>
    (orNone(() => readdirSync(folder)) ?? []).flatMap((name) =>
      name.endsWith(ENDING) ? name.slice(0, -ENDING.length) : [],
    );
  const remove = (name: string): void => void orNone(() => rmSync(pathOf(name)));

  function trim(): void {
    const entries = names().flatMap((name) => {
      const stats = orNone(() => statSync(pathOf(name)));
      return stats ? { name, size: stats.size, usedAt: stats.atimeMs } : [];
    });
    const abandoned = entries.filter(
      ({ name, usedAt }) => name.startsWith(UNFINISHED) && Date.now() - usedAt > DAY_MILLISECONDS,
    );
    for (const name of [...abandoned.map((entry) => entry.name), ...surplusOf(entries, maxBytes)])
      remove(name);
  }

  function create(name: string): CacheFile {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const temporary = UNFINISHED + randomUUID();
    let descriptor: number | undefined = openSync(pathOf(temporary), 'wx', 0o600);
    const close = (): void => {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    };
    return {
      append: (bytes) => writeFileSync(descriptor as number, bytes),
      commit() {
        close();
        renameSync(pathOf(temporary), pathOf(name));
        trim();
      },
      discard() {
        orNone(close);
        remove(temporary);
      },
    };
  }

  return {
    names: async () => names(),
    remove: async (name) => remove(name),
    create: async (name) => orNone(() => create(name)),
    async open(name) {
      // Many file systems do not record reading by themselves.
      orNone(() => utimesSync(pathOf(name), new Date(), statSync(pathOf(name)).mtime));
      return diskSource(pathOf(name));
    },
  };
}
