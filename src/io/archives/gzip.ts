import { Inflate } from 'pako';
import { type ByteSource, readBytes } from '../byte-source';
import { damaged } from '../data-error';
import type { Allowance } from './allowance';
import { memberInMemory, type Report } from './members';

const READ_BYTES = 2 ** 21;

/** Unlike a browser's DecompressionStream, pako takes joined streams (bgzip) and padding (tar on a pipe). */
export function gunzip(source: ByteSource, path: string, allowance: Allowance, report: Report): ByteSource {
  const pieces: Uint8Array[] = [];
  const start = (): Inflate => {
    const inflate = new Inflate();
    inflate.onData = (piece) => {
      allowance.takeBytes(source.name, piece.length);
      pieces.push(piece.length < piece.buffer.byteLength ? piece.slice() : piece);
    };
    return inflate;
  };

  let inflate = start();
  for (let offset = 0; offset < source.size; offset += READ_BYTES) {
    report(offset / source.size);
    const bytes = readBytes(source, offset, Math.min(READ_BYTES, source.size - offset));
    if (inflate.ended) {
      if (bytes[0] === 0) break;
      inflate = start();
    }
    inflate.push(bytes);
    if (inflate.err) throw damaged(source.name, `It cannot be decompressed (${inflate.msg}).`);
  }
  if (!inflate.ended) throw damaged(source.name, 'It is cut short: its compressed data has no end.');
  return memberInMemory(path, pieces);
}
