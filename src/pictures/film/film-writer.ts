import { linkOf } from '../../session/link-identity';
import { FILM_HASH_KEYWORD, type FilmInfo, type FilmSettings } from '../../view/film/film-settings';
import { textChunk } from '../../view/link/png-chunks';
import { viewChunk } from '../../view/link/saved-view';
import { encodePng } from '../png';
import { type BytesCallback, type FilmSink, filmSink } from './film-sink';
import type { FilmWriter } from './video-writer';

type FrameCallback = (png: Blob, number: number) => unknown;

function pngWriter(mark: string, signal: AbortSignal, onFrame: FrameCallback): FilmWriter['add'] {
  return async ({ image, displayed }, number) => {
    const chunks = [textChunk(FILM_HASH_KEYWORD, mark), viewChunk(linkOf(displayed))];
    await onFrame(await encodePng(image, { signal, onProgress() {} }, chunks), number);
  };
}

async function zipWriter(
  { count, mark }: FilmInfo,
  signal: AbortSignal,
  sink: FilmSink,
): Promise<FilmWriter> {
  const { BlobReader, ZipWriter } = await import('@zip.js/zip.js/lib/zip-core-native.js');
  let size = 0;
  const stream = new WritableStream<Uint8Array<ArrayBuffer>>({
    write(bytes) {
      size += bytes.length;
      return sink.write(bytes, size - bytes.length);
    },
  });
  const zip = new ZipWriter(stream, { level: 0, useWebWorkers: false });
  const digits = Math.max(4, String(count - 1).length);
  const add: FrameCallback = (png, number) =>
    zip.add(`frame_${String(number).padStart(digits, '0')}.png`, new BlobReader(png));
  return {
    add: pngWriter(mark, signal, add),
    async finish() {
      await zip.close();
      return sink.finish('application/zip');
    },
  };
}

export interface FilmCallbacks {
  /** For the format `png`: receives each frame in place of the zip, and the result is empty. */
  onFrame?: FrameCallback;
  /** Receives the file piece by piece, and the result is empty. A piece may overwrite an earlier one. */
  onBytes?: BytesCallback;
}

/** `frameCount` is how many frames will be added, which may be fewer than the whole film has. */
export async function filmWriter(
  settings: FilmSettings,
  info: FilmInfo & { frameCount: number },
  signal: AbortSignal,
  { onFrame, onBytes }: FilmCallbacks,
): Promise<FilmWriter> {
  if (onFrame) return { add: pngWriter(info.mark, signal, onFrame), finish: async () => new Blob() };
  const sink = await filmSink(onBytes);
  try {
    const writer =
      settings.format === 'png'
        ? await zipWriter(info, signal, sink)
        : await (await import('./video-writer')).videoWriter(settings, info.frameCount, sink);
    return {
      add: writer.add,
      async finish() {
        const film = await writer.finish();
        // Nobody waits for a film that was cancelled meanwhile, so its file must go.
        signal.throwIfAborted();
        return film;
      },
      discard: () => Promise.resolve(writer.discard?.()).finally(sink.discard),
    };
  } catch (error) {
    await sink.discard();
    throw error;
  }
}
