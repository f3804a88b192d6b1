import type { PassOrigin } from '../bricks/pass/kept-pass';
import type { Stamps } from '../bricks/pass/pass-file';
import type { Opened } from '../formats/open';
import type { FileSet } from '../io/file-set';
import { folderOf } from '../io/paths';

/** `read` holds the paths of all files that have been read since the output was asked for. */
export function passOriginOf(
  files: FileSet,
  { path, outputs, unpacked }: Opened,
  read: ReadonlySet<string>,
): PassOrigin {
  // A step within a file has a number after its path.
  const fileOf = (output: string): string => (files.open(output) ? output : output.replace(/#\d+$/, ''));
  const stampOf = (file: string): string | undefined => {
    try {
      return files.open(file)?.stamp;
    } catch {
      return undefined;
    }
  };
  return {
    identity: path,
    stampOf,
    stamps() {
      if (unpacked) return undefined;
      // The search for outputs has read the start of the others, which a run may still be writing.
      const own = folderOf(path);
      const others = new Set(
        outputs.flatMap((other) => (other.path === path ? [] : [other.path, folderOf(other.path)])),
      );
      const isOwn = (file: string): boolean =>
        !others.has(file) && (folderOf(file) === own || !others.has(folderOf(file)));
      const stamps = [...new Set([fileOf(path), ...[...read].filter(isOwn)])].map((file) => [
        file,
        stampOf(file),
      ]);
      return stamps.every(([, stamp]) => stamp !== undefined) ? (stamps as Stamps) : undefined;
    },
  };
}
