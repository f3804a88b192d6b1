import { realpathSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { FileSet } from '../../io/file-set';
import type { Terminal } from '../terminal/terminal';

function realOrNone(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

const isInside = (path: string, folder: string): boolean => join(path, sep).startsWith(join(folder, sep));

/**
 * Whether the way from `from` to `path` passes no symbolic link. Parts of an output can lie beside the named path, as
 * AMReX's `inputs` and Athena's `id1` do.
 */
function isReachedWithoutSymlinks(path: string, real: string, from: string): boolean {
  let above = from;
  while (!isInside(path, above) && dirname(above) !== above) above = dirname(above);
  return real === join(realOrNone(above) ?? above, relative(above, path));
}

/** Keeps `..` and symbolic links from leading out of what the user named. A link that is itself named is followed. */
export class PathAllowlist {
  private readonly realPaths = new Set<string>();
  private readonly parents = new Set<string>();
  private readonly reported = new Set<string>();

  constructor(
    paths: readonly string[],
    private readonly terminal: Pick<Terminal, 'warn'>,
  ) {
    for (const path of paths) {
      this.realPaths.add(realpathSync.native(path));
      this.parents.add(dirname(resolve(path)));
    }
  }

  /** Undefined if the path is missing or not allowed. */
  realPathOf(path: string): string | undefined {
    const real = path.split(/[/\\]/).includes('..') ? undefined : realOrNone(path);
    if (!real) return undefined;
    const allowed =
      this.isNamedOrBelow(real) ||
      [...this.parents].some((folder) => isReachedWithoutSymlinks(resolve(path), real, folder));
    return allowed ? real : undefined;
  }

  restrict(disk: FileSet): FileSet {
    const chosen = disk.chosen.filter((path) => this.allows(path));
    return {
      ...disk,
      chosen,
      open: (path) => (disk.open(path) && this.allows(path) ? disk.open(path) : undefined),
      list: (folder) => disk.list(folder).filter((name) => this.realPathOf(folder + name)),
    };
  }

  private isNamedOrBelow(real: string): boolean {
    return this.realPaths.has(real) || (dirname(real) !== real && this.isNamedOrBelow(dirname(real)));
  }

  private allows(path: string): boolean {
    if (this.realPathOf(path)) return true;
    // One note for a folder, which may hold thousands of links.
    if (!this.reported.has(dirname(path)) && realOrNone(path)) {
      this.reported.add(dirname(path));
      this.terminal.warn([
        `Not served: ${path} leads out of the given paths. To serve it, name its real path too.`,
      ]);
    }
    return false;
  }
}
