import { withBlockCache } from './block-cache';
import type { ByteSource } from './byte-source';
import { DataError } from './data-error';
import { type FileSet, fileSetOf } from './file-set';
import type { BufferPool, ReadContext } from './read-context';

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export interface DroppedFile {
  /** The path within the dropped folder, such as `DD0042/data0042`. */
  path: string;
  file: File;
}

export function blobSource(file: File, buffers: BufferPool): ByteSource {
  return {
    name: file.name,
    size: file.size,
    stamp: `${file.size} ${file.lastModified}`,
    readInto(offset, target) {
      const part = file.slice(offset, offset + target.length);
      try {
        const bytes = new FileReaderSync().readAsArrayBuffer(part);
        target.set(new Uint8Array(bytes));
        buffers.release(bytes);
      } catch {
        throw new DataError(
          file.name,
          'It was changed, moved or locked after it was chosen.',
          'Open it again.',
        );
      }
    },
  };
}

/** Works only in a worker, where files can be read synchronously. */
export function droppedFiles(dropped: readonly DroppedFile[], context: ReadContext): FileSet {
  return fileSetOf(
    new Map(
      dropped.map(({ path, file }) => [path, withBlockCache(blobSource(file, context.buffers), context)]),
    ),
    context,
  );
}
