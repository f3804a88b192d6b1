import { inflate } from 'pako';
import { type ByteSource, memorySource, readBytes } from '../../byte-source';
import { type NumberType, readType, TYPE } from '../datatypes';
import { nativeName } from '../decode';
import { MESSAGE } from '../object-header';
import type { Cursor } from '../structures';
import { elementCount, type Hyperslab } from '../windows';
import { type CheckedStructures, UnusualStructure } from './checked-structures';
import { expectOnly, type Header } from './header';

/** Standard numbers in one run of bytes: contiguous, or as a single deflated chunk. */
export interface PlainArray {
  shape: number[];
  type: NumberType;
  address: number;
  storedBytes: number;
  /** The IDs of the filters, in the order of writing. Empty for a contiguous array. */
  filters: number[];
}

const [DEFLATE, SHUFFLE] = [1, 2];
const [CONTIGUOUS, CHUNKED] = [1, 2];
const [FILTERED_SINGLE_CHUNK, SINGLE_CHUNK_INDEX] = [2, 1];
/** The library inflates faster, which repays its loading on larger chunks. */
const MAX_CHUNK_BYTES = 2 ** 22;
const MAX_AXES = 8;
const KINDS = [
  MESSAGE.dataspace,
  MESSAGE.datatype,
  MESSAGE.oldFillValue,
  MESSAGE.fillValue,
  MESSAGE.layout,
  MESSAGE.filters,
];

function readShape(file: CheckedStructures, space: Cursor): number[] {
  const [version, axes, flags, kind] = [space.number(1), space.number(1), space.number(1), space.number(1)];
  file.expect(
    (version === 1 || (version === 2 && kind === 1)) && axes >= 1 && axes <= MAX_AXES && flags <= 1,
  );
  space.skip(version === 1 ? 4 : 0);
  const shape: number[] = [];
  while (shape.length < axes) shape.push(space.length());
  for (const length of shape) file.expect(length > 0 && (flags === 0 || space.length() === length));
  return shape;
}

function readStandardType(file: CheckedStructures, message: Cursor): NumberType {
  const [first, flags, , reserved] = message.bytes;
  const isFloat = (first & 15) === TYPE.float;
  // Besides the byte order, a float's flags may only say that its leading 1 is implied, and an integer's that it has a sign.
  file.expect(isFloat ? (flags & ~1) === 32 : (first & 15) === TYPE.integer && (flags & ~9) === 0);
  file.expect(first >> 4 >= 1 && first >> 4 <= 3 && reserved === 0);
  const type = readType(message);
  if (type.kind !== 'number' || ![1, 2, 4, 8].includes(type.size) || !nativeName(type))
    throw file.corruptionError();
  message.at = 8;
  file.expect(message.number(2) === 0 && message.number(2) === 8 * type.size);
  return type;
}

/** The value is never used, as all of the array is stored. But the library refuses a dataset if it is malformed. */
function checkFillValue(file: CheckedStructures, header: Header, valueBytes: number): void {
  const [fill, old] = [header.get(MESSAGE.fillValue), header.get(MESSAGE.oldFillValue)];
  let sized = old;
  if (fill) {
    const version = fill.number(1);
    file.expect(version >= 1 && version <= 3);
    const flags = fill.skip(version < 3 ? 2 : 0).number(1);
    file.expect(flags < (version < 3 ? 2 : 64));
    sized = flags & (version < 3 ? 1 : 32) ? fill : undefined;
  }
  if (sized) file.expect([0, valueBytes].includes(sized.take(sized.number(4)).remaining));
}

function readFilters(file: CheckedStructures, pipeline: Cursor, valueBytes: number): number[] {
  file.expect(pipeline.number(1) === 2);
  const filters = Array.from({ length: pipeline.number(1) }, () => {
    const id = pipeline.number(2);
    file.expect(pipeline.skip(2).number(2) === 1);
    const setting = pipeline.number(4);
    file.expect(id === SHUFFLE ? setting === valueBytes : setting <= 9);
    return id;
  });
  file.expect([`${DEFLATE}`, `${SHUFFLE},${DEFLATE}`].includes(`${filters}`));
  return filters;
}

export function plainArrayOf(file: CheckedStructures, header: Header): PlainArray {
  expectOnly(file, header, KINDS);
  const required = (kind: number): Cursor => {
    file.expect(header.has(kind));
    return header.get(kind) as Cursor;
  };
  const shape = readShape(file, required(MESSAGE.dataspace));
  const type = readStandardType(file, required(MESSAGE.datatype));
  checkFillValue(file, header, type.size);
  const bytes = elementCount(shape) * type.size;
  const layout = required(MESSAGE.layout);
  const [version, kind] = [layout.number(1), layout.number(1)];
  const array: PlainArray = { shape, type, address: 0, storedBytes: bytes, filters: [] };
  if (kind === CONTIGUOUS) {
    array.address = layout.address();
    file.expect(
      (version === 3 || version === 4) && layout.length() === bytes && !header.has(MESSAGE.filters),
    );
  } else {
    file.expect(version === 4 && kind === CHUNKED && bytes <= MAX_CHUNK_BYTES);
    file.expect(layout.number(1) === FILTERED_SINGLE_CHUNK && layout.number(1) === shape.length + 1);
    const width = layout.number(1);
    for (const length of [...shape, type.size]) file.expect(layout.number(width) === length);
    file.expect(layout.number(1) === SINGLE_CHUNK_INDEX);
    array.storedBytes = layout.length();
    // The mask of the filters that were skipped.
    file.expect(layout.number(4) === 0 && array.storedBytes <= 2 * MAX_CHUNK_BYTES);
    array.address = layout.address();
    array.filters = readFilters(file, required(MESSAGE.filters), type.size);
  }
  file.expect(array.address > 0 && array.address + array.storedBytes <= file.source.size);
  return array;
}

function unshuffled(planes: Uint8Array, width: number): Uint8Array {
  const bytes = new Uint8Array(planes.length);
  for (let byte = 0, from = 0; byte < width; byte++)
    for (let to = byte; to < bytes.length; to += width) bytes[to] = planes[from++];
  return bytes;
}

function inflated(
  source: ByteSource,
  { shape, type, address, storedBytes, filters }: PlainArray,
): Uint8Array {
  const [stored, length] = [readBytes(source, address, storedBytes), elementCount(shape) * type.size];
  let bytes: Uint8Array | undefined;
  try {
    // With the window stated, pako takes only zlib streams, and tests their checksum.
    bytes = inflate(stored, { windowBits: 15, chunkSize: length + 1 });
  } catch {}
  if (bytes?.length !== length) throw new UnusualStructure(source.name);
  return filters[0] === SHUFFLE ? unshuffled(bytes, type.size) : bytes;
}

function swapBytes(bytes: Uint8Array, width: number): void {
  for (let start = 0; start < bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** Reads a block that lies inside the array, as little-endian values. */
export function readPlainArray(file: ByteSource, array: PlainArray, { start, count }: Hyperslab): Uint8Array {
  const { shape, type } = array;
  const bytes = new Uint8Array(elementCount(count) * type.size);
  if (bytes.length === 0) return bytes;
  const isChunk = array.filters.length > 0;
  const source = isChunk ? memorySource(file.name, inflated(file, array)) : file;

  // All faster axes are read whole, so along this one the values form a single run.
  const runAxis = Math.max(
    0,
    count.findLastIndex((length, axis) => length !== shape[axis]),
  );
  const strides = shape.map((_, axis) => elementCount(shape.slice(axis + 1)) * type.size);
  let done = 0;
  const readAlong = (axis: number, offset: number): void => {
    const first = offset + start[axis] * strides[axis];
    if (axis < runAxis) for (let n = 0; n < count[axis]; n++) readAlong(axis + 1, first + n * strides[axis]);
    else {
      const run = bytes.subarray(done, done + count[axis] * strides[axis]);
      source.readInto(first, run);
      done += run.length;
    }
  };
  readAlong(0, isChunk ? 0 : array.address);
  if (type.order === 'big') swapBytes(bytes, type.size);
  return bytes;
}
