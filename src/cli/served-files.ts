import { type Opened, openDataset } from '../formats/open';
import { DataError } from '../io/data-error';
import type { FileSet } from '../io/file-set';
import { nodeFiles } from '../io/node-files';
import { folderOf, parentFolder } from '../io/paths';
import { openOutput } from './open-output';
import type { Terminal } from './terminal';

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/**
 * The files that the user named, and the parts of their outputs. Only a reader knows what those are, so each
 * output is opened here too, and whatever its reader opens is a part.
 */
export class ServedFiles {
  private readonly paths = new Set<string>();
  private readonly folders = new Set<string>();
  /** Opening a long series takes minutes, so each output waits until the page asks for a part. */
  private unopened: Opened['outputs'] = [];
  private search: Promise<unknown> = Promise.resolve();

  private constructor(private readonly disk: FileSet) {
    for (const path of disk.chosen) this.add(path);
  }

  /** Fails with a DataError when the paths hold no output that opens. */
  static async of(paths: readonly string[], terminal: Terminal): Promise<ServedFiles> {
    const served = new ServedFiles(nodeFiles(paths));
    const { path, outputs } = await openOutput(served.recording(), terminal);
    served.unopened = outputs.filter((output) => output.path !== path);
    return served;
  }

  /** A folder above all the files, high enough to keep the name of an output that is a folder. */
  commonFolder(): string {
    let [shared] = this.paths;
    for (const path of this.paths) shared = shared.slice(0, sharedLength(shared, path));
    return parentFolder(folderOf(shared)) || folderOf(shared);
  }

  async has(path: string): Promise<boolean> {
    if (!this.paths.has(path) && this.unopened.length > 0 && this.disk.open(path)) {
      await this.openOutputsNear(path, () => this.paths.has(path));
    }
    return this.paths.has(path);
  }

  /** The served names in a folder; those of folders end in `/`. */
  async list(folder: string): Promise<string[]> {
    if (!this.folders.has(folder)) return [];
    const names = this.disk.list(folder);
    const isServed = (name: string): boolean =>
      this.paths.has(folder + name) || this.folders.has(folder + name);
    await this.openOutputsNear(folder, () => names.every(isServed));
    return names.filter(isServed);
  }

  private add(path: string): void {
    this.paths.add(path);
    for (let folder = folderOf(path); folder; folder = parentFolder(folder)) this.folders.add(folder);
  }

  private recording(): FileSet {
    return {
      ...this.disk,
      open: (path) => {
        const source = this.disk.open(path);
        if (source) this.add(path);
        return source;
      },
    };
  }

  private openOutputsNear(place: string, enough: () => boolean): Promise<unknown> {
    const search = this.search.then(async () => {
      this.unopened.sort((a, b) => sharedLength(a.path, place) - sharedLength(b.path, place));
      while (!enough()) {
        const output = this.unopened.pop();
        if (!output) return;
        await openDataset(this.recording(), output.path).catch((error) => {
          // The page meets the same fault, and reports it.
          if (!(error instanceof DataError)) throw error;
        });
      }
    });
    this.search = search.catch(() => undefined);
    return search;
  }
}
