import { DataTexture, IntType, RedIntegerFormat, RGBAIntegerFormat } from 'three';

/** Tables wrap at the width that every WebGL2 context allows. */
export const TABLE_SHIFT = 11;
export const TABLE_WIDTH = 2 ** TABLE_SHIFT;

export function integerTable(entries: number, channels: 1 | 4): DataTexture {
  const rows = Math.max(1, Math.ceil(entries / TABLE_WIDTH));
  const format = channels === 1 ? RedIntegerFormat : RGBAIntegerFormat;
  return new DataTexture(new Int32Array(channels * rows * TABLE_WIDTH), TABLE_WIDTH, rows, format, IntType);
}
