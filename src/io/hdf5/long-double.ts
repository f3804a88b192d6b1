const BYTES = 16;
const BIAS = 16383;

/**
 * Rounds x86 long doubles (80 bits, padded to 16 bytes) to float64. h5wasm does not tell them from IEEE quads
 * of the same size, so any value without the form of one gives undefined.
 */
export function decodeLongDoubles(bytes: Uint8Array): Float64Array | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(bytes.length / BYTES);
  for (let n = 0, at = 0; n < values.length; n++, at += BYTES) {
    const fraction = view.getUint32(at + 4, true) / 2 ** 31 + view.getUint32(at, true) / 2 ** 63;
    const top = view.getUint16(at + 8, true);
    const exponent = (top & 0x7fff) - BIAS;
    if (fraction === 0 && exponent === -BIAS) continue;
    if (fraction < 1 || Math.abs(exponent) > 1022) return undefined;
    values[n] = (top & 0x8000 ? -fraction : fraction) * 2 ** exponent;
  }
  // A short quad such as 0.5 lies wholly in what would be the padding.
  const onlyPadding = values.every((value) => value === 0) && bytes.some((byte) => byte !== 0);
  return onlyPadding ? undefined : values;
}
