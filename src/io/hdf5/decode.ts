import type { Metadata } from 'h5wasm';
import { decodeLongDoubles } from './long-double';

/** Floats keep their stored width; integers become float64. */
export type Numbers = Float32Array | Float64Array;

/** A compound's members by name, one entry a row. Array members are flattened row by row. */
export type Table = Map<string, Numbers | string[]>;

export const TYPE = { integer: 0, float: 1, string: 3, compound: 6, enum: 8, array: 10 } as const;

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

function getFloat16(view: DataView, at: number, littleEndian: boolean): number {
  const bits = view.getUint16(at, littleEndian);
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

const GETTERS: Record<string, Getter | undefined> = {
  f2: getFloat16,
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
};

function getterFor({ type, size, signed }: Metadata): Getter | undefined {
  if (type === TYPE.float) return GETTERS[`f${size}`];
  return type === TYPE.integer || type === TYPE.enum ? GETTERS[`${signed ? 'i' : 'u'}${size}`] : undefined;
}

export function isNumeric(type: Metadata): boolean {
  return getterFor(type) !== undefined;
}

/** Where one value lies in each record of `stride` bytes. */
interface Column {
  offset: number;
  stride: number;
  littleEndian: boolean;
}

function numberColumn(bytes: Uint8Array, type: Metadata, column: Column): Float64Array | undefined {
  const element = type.array_type ?? type;
  const get = getterFor(element);
  if (!get) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const perRow = type.size / element.size;
  const rows = bytes.length / column.stride;
  const numbers = new Float64Array(rows * perRow);
  for (let row = 0, n = 0; row < rows; row++) {
    const start = row * column.stride + column.offset;
    for (let i = 0; i < perRow; i++) numbers[n++] = get(view, start + i * element.size, column.littleEndian);
  }
  return numbers;
}

/** Fixed-length strings end at the first NUL and are often padded with blanks. */
export function decodeStrings(bytes: Uint8Array, size: number, offset = 0, stride = size): string[] {
  const decoder = new TextDecoder();
  return Array.from({ length: bytes.length / stride }, (_, row) => {
    const text = bytes.subarray(row * stride + offset, row * stride + offset + size);
    const end = text.indexOf(0);
    return decoder.decode(end < 0 ? text : text.subarray(0, end)).trim();
  });
}

/** h5wasm has already swapped big-endian values. */
export function decodeNumbers(bytes: Uint8Array, type: Metadata): Numbers | undefined {
  if (type.type === TYPE.float && type.size === 4) return new Float32Array(bytes.buffer);
  if (type.type === TYPE.float && type.size === 8) return new Float64Array(bytes.buffer);
  if (type.type === TYPE.float && type.size === 16) return decodeLongDoubles(bytes);
  return numberColumn(bytes, type, { offset: 0, stride: type.size, littleEndian: true });
}

/** Members that are neither numbers nor fixed-length strings are left out. */
export function decodeTable(bytes: Uint8Array, type: Metadata): Table {
  const members = type.compound_type?.members ?? [];
  // h5wasm swaps a compound only when all of its members are big-endian.
  const swapped = members.every((member) => !member.littleEndian);
  const table: Table = new Map();
  for (const member of members) {
    const littleEndian = swapped || member.littleEndian;
    const column =
      member.type === TYPE.string && !member.vlen
        ? decodeStrings(bytes, member.size, member.offset, type.size)
        : numberColumn(bytes, member, { offset: member.offset, stride: type.size, littleEndian });
    if (column) table.set(member.name, column);
  }
  return table;
}
