import type { BitField, ByteOrder, Datatype, FloatBits, Member, NumberType } from './datatypes';

/** IEEE float32 stays float32; all other number types become float64. */
export type FloatArray = Float32Array | Float64Array;

/** A compound's members by name, one entry a row. Array members are flattened row by row. */
export type Table = Map<string, FloatArray | string[]>;

type Getter = (view: DataView, at: number) => number;

/** The key in `NATIVE`, such as `f4`, if DataView can read the type directly. */
export function nativeName({ bits, width: size }: NumberType): string | undefined {
  if ('digits' in bits)
    return `${bits.digits}` === `0,${8 * size}` ? `${bits.signed ? 'i' : 'u'}${size}` : undefined;
  const layout = `${size} ${bits.sign} ${bits.exponent} ${bits.bias} ${bits.mantissa} ${bits.implied}`;
  return { '4 31 23,8 127 0,23 true': 'f4', '8 63 52,11 1023 0,52 true': 'f8' }[layout];
}

const NATIVE: Record<string, ((view: DataView, at: number, littleEndian: boolean) => number) | undefined> = {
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

/**
 * Returns a getter of the unsigned integer in a bit field. `byteOffsets` are the value's byte offsets, least significant
 * first.
 */
function fieldGetter([first, count]: BitField, byteOffsets: readonly number[], inverted = false): Getter {
  const flip = inverted ? 255 : 0;
  return (view, at) => {
    let value = 0;
    for (let end = first + count; end > first; ) {
      const start = Math.max(first, (end - 1) & ~7);
      const span = 1 << (end - start);
      value =
        value * span + (((view.getUint8(at + byteOffsets[start >> 3]) ^ flip) >> (start & 7)) & (span - 1));
      end = start;
    }
    return value;
  };
}

/** The bits after the binary point. */
const fractionBits = ({ mantissa, implied }: FloatBits): number => mantissa[1] - (implied ? 0 : 1);

function floatGetter(bits: FloatBits, byteOffsets: readonly number[]): Getter {
  const fields: BitField[] = [[bits.sign, 1], bits.exponent, bits.mantissa];
  const [getSign, getExponent, getMantissa] = fields.map((field) => fieldGetter(field, byteOffsets));
  const [one, special] = [2 ** fractionBits(bits), 2 ** bits.exponent[1] - 1];
  return (view, at) => {
    const sign = getSign(view, at) ? -1 : 1;
    const exponent = getExponent(view, at);
    const digits = getMantissa(view, at) / one;
    if (exponent === special) return digits % 1 ? Number.NaN : sign * Number.POSITIVE_INFINITY;
    if (exponent === 0) return digits === 0 ? sign * 0 : sign * digits * 2 ** (1 - bits.bias);
    return sign * (bits.implied ? 1 + digits : digits) * 2 ** (exponent - bits.bias);
  };
}

function getterFor(type: NumberType, order: ByteOrder): Getter {
  const { bits, width } = type;
  const littleEndian = order === 'little';
  const native = order === 'vax' ? undefined : NATIVE[nativeName(type) ?? ''];
  if (native) return (view, at) => native(view, at, littleEndian);
  const byteOffsets = Array.from({ length: width }, (_, n) =>
    littleEndian ? n : Math.min(width - 1, (width - 1 - n) ^ Number(order === 'vax')),
  );
  if (!('digits' in bits)) return floatGetter(bits, byteOffsets);
  const [first, count] = bits.digits;
  const [plain, inverted] = [false, true].map((each) => fieldGetter(bits.digits, byteOffsets, each));
  const getSign = fieldGetter([first + count - 1, 1], byteOffsets);
  return bits.signed ? (view, at) => (getSign(view, at) ? -1 - inverted(view, at) : plain(view, at)) : plain;
}

/** The largest relative rounding error of a type. Never below that of float64. */
export function precisionOf(type: Datatype | undefined): number {
  const digits = type?.kind === 'number' && 'mantissa' in type.bits ? fractionBits(type.bits) + 1 : 53;
  return 2 ** -Math.min(53, digits);
}

/** The numbers at `offset` in each record of `stride` bytes. */
function numberColumn(
  bytes: Uint8Array,
  type: NumberType,
  order: ByteOrder,
  offset: number,
  stride: number,
): Float64Array {
  // Such as the millions of refinement flags of an octree.
  if (stride === 4 && order === 'little' && nativeName(type) === 'i4' && bytes.byteOffset % 4 === 0)
    return new Float64Array(new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4));
  const get = getterFor(type, order);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { width } = type;
  const perRow = type.size / width;
  const rows = bytes.length / stride;
  const numbers = new Float64Array(rows * perRow);
  for (let row = 0, n = 0; row < rows; row++) {
    const start = row * stride + offset;
    for (let i = 0; i < perRow; i++) numbers[n++] = get(view, start + i * width);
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

export function byteOrdersIn(type: Datatype): ByteOrder[] {
  if (type.kind === 'compound') return type.members.flatMap((member) => byteOrdersIn(member.type));
  return type.kind === 'number' ? [type.order] : [];
}

/** The size of one decoded value. */
export const decodedBytes = (type: NumberType): number => (nativeName(type) === 'f4' ? 4 : 8);

/** `order` overrides the stored byte order. The result may be a view of `bytes`. */
export function decodeNumbers(bytes: Uint8Array, type: NumberType, order = type.order): FloatArray {
  const native = order === 'little' && bytes.length === bytes.buffer.byteLength && nativeName(type);
  if (native === 'f4') return new Float32Array(bytes.buffer);
  if (native === 'f8') return new Float64Array(bytes.buffer);
  return numberColumn(bytes, type, order, 0, type.size);
}

/** `order` overrides the stored byte orders. Members that are neither numbers nor fixed-length strings are left out. */
export function decodeTable(
  bytes: Uint8Array,
  members: readonly Member[],
  stride: number,
  order?: ByteOrder,
): Table {
  const table: Table = new Map();
  for (const { name, offset, type } of members) {
    if (type.kind === 'text') table.set(name, decodeStrings(bytes, type.size, offset, stride));
    if (type.kind === 'number')
      table.set(name, numberColumn(bytes, type, order ?? type.order, offset, stride));
  }
  return table;
}
