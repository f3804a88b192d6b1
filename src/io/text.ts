import { type ByteSource, readBytes, readHead } from './byte-source';
import { DataError, damaged } from './data-error';

/** Just under the longest string that a JavaScript engine can hold. */
export const MAX_TEXT_BYTES = 500 * 2 ** 20;

const PIECE_BYTES = 2 ** 22;

function decoderFor(start: Uint8Array): InstanceType<typeof TextDecoder> {
  const mark = (start[0] << 8) | start[1];
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8');
}

/** Honours a byte-order mark and turns every line end into `\n`. */
export function decodeText(bytes: Uint8Array): string {
  return decoderFor(bytes)
    .decode(bytes)
    .replace(/\r+\n?/g, '\n');
}

/** A text of any size, in pieces of whole lines. Line ends are left as they are. */
export function* readTextInPieces(source: ByteSource): Generator<string> {
  const decoder = decoderFor(readHead(source, 2));
  let rest = '';
  for (let offset = 0; offset < source.size; offset += PIECE_BYTES) {
    if (rest.length > PIECE_BYTES) throw damaged(source.name, 'It should be lines of text, and is not.');
    const bytes = readBytes(source, offset, Math.min(PIECE_BYTES, source.size - offset));
    const text = rest + decoder.decode(bytes, { stream: true });
    const end = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
    rest = text.slice(end);
    yield text.slice(0, end);
  }
  yield rest;
}

export function readText(source: ByteSource): string {
  if (source.size > MAX_TEXT_BYTES) {
    throw new DataError(
      source.name,
      `It is larger than ${MAX_TEXT_BYTES / 2 ** 20} MiB, the limit for a text header.`,
      'Check that it is the right file.',
    );
  }
  return decodeText(readBytes(source, 0, source.size));
}
