import { entryAt, inOneFile } from '../../amr/integrity/sections';
import type { Piece, Storage } from '../../amr/stored-files';
import { type ByteSource, readBytes } from '../../io/byte-source';
import { COPY_AGAIN } from '../../io/data-error';
import { decodeCells, SCALAR_TYPES } from '../reader/big-endian-array';
import { describeHdu, type Hdu } from './hdus';
import { BLOCK_BYTES } from './header';

const BAND_PIXELS = 2 ** 14;
/** Old writers pad a file to a multiple of ten blocks. */
const MAX_PADDING = 9 * BLOCK_BYTES;

/**
 * Describes the images as bands of unscaled rows, since a patch is neither contiguous in the file nor quick to
 * read.
 */
export function storageOf(source: ByteSource, hdus: readonly Hdu[]): Storage {
  let length = 0;
  const parts = hdus
    .filter(({ kind }) => kind === 'image')
    .map((hdu) => {
      const pixels = hdu.bytes / SCALAR_TYPES[hdu.type].bytes;
      const [width] = hdu.shape;
      const band = width === pixels ? BAND_PIXELS : Math.ceil(BAND_PIXELS / width) * width;
      const first = length;
      length += Math.ceil(pixels / band);
      return { hdu, pixels, width, band, first };
    });

  function at(index: number): Piece {
    const { hdu, pixels, width, band, first } = parts[entryAt(index, parts.length, (n) => parts[n].first)];
    const start = (index - first) * band;
    const cells = Math.min(band, pixels - start);
    const { bytes } = SCALAR_TYPES[hdu.type];
    return {
      field: describeHdu(hdu),
      place: `or after byte ${(hdu.offset + start * bytes).toLocaleString('en')}`,
      cells,
      row: width === pixels ? 0 : width,
      layer: width === pixels ? 0 : width,
      stride: 1,
      fieldStride: Number.POSITIVE_INFINITY,
      component: 0,
      sectionEnd: first + Math.ceil(pixels / band) - 1,
      flowLikelihood: () => 0,
      read() {
        const stored = readBytes(source, hdu.offset + start * bytes, cells * bytes);
        return decodeCells(new DataView(stored.buffer), hdu.type);
      },
      excludesZeros: () => false,
      contradictsZeros: () => false,
    };
  }
  const values = parts.reduce((sum, { pixels }) => sum + pixels, 0);
  return inOneFile(
    source,
    () => ({ length, values, at }),
    () =>
      [describeZeroedHeader, describeZeroTail].flatMap((describe) => describe(source, hdus[hdus.length - 1])),
  );
}

/** An image may be all zero, but not after a header whose padding breaks off from blanks into zeros. */
function describeZeroedHeader(source: ByteSource, last: Hdu): string[] {
  if (last.bytes === 0) return [];
  const bytes = readBytes(source, last.offset - BLOCK_BYTES, BLOCK_BYTES + Math.min(BLOCK_BYTES, last.bytes));
  const written = bytes.findLastIndex((byte) => byte !== 0) + 1;
  if (written >= BLOCK_BYTES || !/END {78,}$/.test(String.fromCharCode(...bytes.subarray(0, written))))
    return [];
  const where = `the header of ${describeHdu(last)} breaks off into zeros, which are shown as its data`;
  return [`Part of ${source.name} seems to be unwritten: ${where}. ${COPY_AGAIN}`];
}

/** Zeros in place of the next header would pass for the end of the file. */
function describeZeroTail(source: ByteSource, last: Hdu): string[] {
  const end = last.offset + Math.ceil(last.bytes / BLOCK_BYTES) * BLOCK_BYTES;
  const left = source.size - end;
  const isPadding = left <= MAX_PADDING && source.size % (MAX_PADDING + BLOCK_BYTES) === 0;
  if (left < BLOCK_BYTES || isPadding || readBytes(source, end, BLOCK_BYTES).some((byte) => byte !== 0))
    return [];
  const after = `${describeHdu(last)} is followed by zeros, and the ${left.toLocaleString('en')} bytes from there are lost`;
  return [`Part of ${source.name} seems to be unwritten: ${after}. ${COPY_AGAIN}`];
}
