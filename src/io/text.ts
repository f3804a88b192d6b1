import { type ByteSource, readBytes } from './byte-source';
import { DataError } from './data-error';

/** Just under the longest string that a JavaScript engine can hold. */
export const MAX_TEXT_BYTES = 500 * 2 ** 20;

/** Honours a byte-order mark and turns every line end into `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replace(/\r+\n?/g, '\n');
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
