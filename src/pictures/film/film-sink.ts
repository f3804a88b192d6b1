import { BlobFile } from '../../worker/blob-file';
import { createTemporaryFilm, removeStaleFilms, type TemporaryFilm } from './temporary-films';

export type BytesCallback = (bytes: Uint8Array<ArrayBuffer>, position: number) => unknown;

/** Where a film's file goes as it is made. A video's header is written last, over room that was left for it. */
export interface FilmSink {
  write(bytes: Uint8Array<ArrayBuffer>, position: number): Promise<void>;
  finish(type: string): Promise<Blob>;
  discard(): Promise<void>;
}

function callbackSink(onBytes: BytesCallback): FilmSink {
  return {
    write: async (bytes, position) => void (await onBytes(bytes, position)),
    finish: async () => new Blob(),
    async discard() {},
  };
}

function blobSink(): FilmSink {
  const file = new BlobFile();
  return {
    write: async (bytes, position) => file.write(bytes, position),
    finish: async (type) => new Blob([file.blob()], { type }),
    async discard() {},
  };
}

function explainFullStorage(error: unknown): never {
  if ((error as Error | undefined)?.name !== 'QuotaExceededError') throw error;
  throw new Error(
    'The browser has no room left for the film. Free some disk space, leave a private window, or make it with "amrscope render".',
  );
}

function fileSink({ handle, stream, remove }: TemporaryFilm): FilmSink {
  return {
    write: (data, position) => stream.write({ type: 'write', data, position }).catch(explainFullStorage),
    async finish(type) {
      await stream.close().catch(explainFullStorage);
      return new Blob([await handle.getFile()], { type });
    },
    discard: () => stream.abort().then(remove, remove),
  };
}

export async function filmSink(onBytes?: BytesCallback): Promise<FilmSink> {
  if (onBytes) return callbackSink(onBytes);
  await removeStaleFilms();
  const file = await createTemporaryFilm();
  return file ? fileSink(file) : blobSink();
}
