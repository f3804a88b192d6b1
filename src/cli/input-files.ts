import { statSync } from 'node:fs';
import type { FileSet } from '../io/file-set';
import { nodeFiles } from '../io/node-files';

/** The same for every link to a file, hard or symbolic. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** The files that the user named, and every part that a reader has opened through `files`. */
export class InputFiles {
  readonly files: FileSet;
  private readonly paths: Set<string>;

  constructor(given: readonly string[]) {
    const disk = nodeFiles(given);
    this.paths = new Set(disk.chosen);
    this.files = {
      ...disk,
      open: (path) => {
        const source = disk.open(path);
        if (source) this.paths.add(path);
        return source;
      },
    };
  }

  includes(path: string): boolean {
    const identity = identityOf(path);
    return identity !== undefined && [...this.paths].some((each) => identityOf(each) === identity);
  }
}
