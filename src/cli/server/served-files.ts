import { boxAt, boxCount } from '../../amr/box';
import type { Dataset } from '../../amr/dataset';
import { vec3 } from '../../amr/vec3';
import { openDataset } from '../../formats/open';
import { DataError } from '../../io/data-error';
import type { FileSet } from '../../io/file-set';
import { nodeFiles } from '../../io/node-files';
import { folderOf, parentFolder } from '../../io/paths';
import { openOutput } from '../files/open-output';
import type { Terminal } from '../terminal/terminal';
import { PathAllowlist } from './path-allowlist';

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Reaches the parts that a reader opens only when it needs their values. */
function readThrough(dataset: Dataset): void {
  for (const [level, { boxes }] of dataset.levels.entries()) {
    for (let patch = 0; patch < boxCount(boxes); patch++) {
      const { lo } = boxAt(boxes, patch);
      const firstCell = { lo, hi: vec3((axis) => lo[axis] + 1) };
      for (const { name } of dataset.fields.slice(0, 1)) dataset.readPatch(level, patch, name, firstCell);
    }
  }
  for (const set of dataset.particles) set.read('x');
}

/**
 * The files that the user named, and the parts of their outputs. Only a reader knows what those are, so each
 * output is opened here too, and whatever its reader opens is a part.
 */
export class ServedFiles {
  private readonly paths = new Set<string>();
  private readonly folders = new Set<string>();
  private readonly recording: FileSet;
  /** Opening a long series takes minutes, so each output waits until the page asks for a part. */
  private unopened: string[] = [];
  private unread: string[] = [];
  private outputs = new Set<string>();
  private search: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly disk: FileSet,
    private readonly allowlist: PathAllowlist,
  ) {
    for (const path of disk.chosen) this.add(path);
    this.recording = {
      ...disk,
      open: (path) => {
        const source = disk.open(path);
        if (source) this.add(path);
        return source;
      },
    };
  }

  /** Fails with a DataError when the paths hold no output that opens. */
  static async of(paths: readonly string[], terminal: Terminal, output?: string): Promise<ServedFiles> {
    const disk = nodeFiles(paths);
    const allowlist = new PathAllowlist(paths, terminal);
    const served = new ServedFiles(allowlist.restrict(disk), allowlist);
    const { path, outputs, unpacked } = await openOutput(served.recording, terminal, output, false);
    served.unread = outputs.map((output) => output.path);
    served.outputs = new Set(unpacked ? [] : served.unread);
    served.unopened = served.unread.filter((each) => each !== path);
    return served;
  }

  /** A folder above all the files, high enough to keep the name of an output that is a folder. */
  commonFolder(): string {
    let [shared] = this.paths;
    for (const path of this.paths) shared = shared.slice(0, sharedLength(shared, path));
    return parentFolder(folderOf(shared)) || folderOf(shared);
  }

  /** Whether this is the key file of a served output that lies in no archive. */
  isOutput(path: string): boolean {
    return this.outputs.has(path);
  }

  /** Undefined unless the file is served. Links are followed anew each time, since they can change. */
  async realPathOf(path: string): Promise<string | undefined> {
    const found = (): boolean => this.paths.has(path);
    if (!found() && this.disk.open(path)) {
      await this.visitNear(path, this.unopened, found);
      await this.visitNear(path, this.unread, found, readThrough);
    }
    return found() ? this.allowlist.realPathOf(path) : undefined;
  }

  /** The served names in a folder; those of folders end in `/`. */
  async list(folder: string): Promise<string[]> {
    if (!this.folders.has(folder)) return [];
    const names = this.disk.list(folder);
    const isServed = (name: string): boolean =>
      this.paths.has(folder + name) || this.folders.has(folder + name);
    await this.visitNear(folder, this.unopened, () => names.every(isServed));
    return names.filter(isServed);
  }

  private add(path: string): void {
    this.paths.add(path);
    for (let folder = folderOf(path); folder; folder = parentFolder(folder)) this.folders.add(folder);
  }

  /** Takes outputs off `waiting`, the nearest to `place` first, until that was `enough`. One search at a time. */
  private visitNear(
    place: string,
    waiting: string[],
    enough: () => boolean,
    visit?: (dataset: Dataset) => void,
  ): Promise<unknown> {
    const search = this.search.then(async () => {
      waiting.sort((a, b) => sharedLength(a, place) - sharedLength(b, place));
      while (waiting.length > 0 && !enough()) {
        try {
          const { dataset } = await openDataset(this.recording, waiting.pop());
          visit?.(dataset);
        } catch (error) {
          // The page meets the same fault, and reports it.
          if (!(error instanceof DataError)) throw error;
        }
      }
    });
    this.search = search.catch(() => undefined);
    return search;
  }
}
