import { closeSync, openSync, writeSync } from 'node:fs';
import { cardsOf, headerBytes, perAxis } from './fits-file';

/** Writes a float32 cube of `valueAt(i, j, k)`. From 290 cells a side on, it is too large to be read before its first picture. */
export function writeCube(path, side, valueAt) {
  const file = openSync(path, 'w');
  writeSync(
    file,
    headerBytes(cardsOf({ SIMPLE: true, BITPIX: -32, NAXIS: 3, ...perAxis({ NAXIS: [side, side, side] }) })),
  );
  const plane = new Float32Array(side * side);
  for (let k = 0; k < side; k++) {
    for (let j = 0, n = 0; j < side; j++) for (let i = 0; i < side; i++) plane[n++] = valueAt(i, j, k);
    writeSync(file, Buffer.from(plane.buffer).swap32());
  }
  writeSync(file, Buffer.alloc((2880 - ((4 * side ** 3) % 2880)) % 2880));
  closeSync(file);
  return path;
}

export const SIDE = 304;
/** A single cell, which no sample finds. */
export const SPIKE = { cell: [201, 57, 130], value: 1e6 };

/** A rippled ball on a floor of 1, and the spike. */
export function ballAt(i, j, k) {
  if (i === SPIKE.cell[0] && j === SPIKE.cell[1] && k === SPIKE.cell[2]) return SPIKE.value;
  const squared = ((i - 150) ** 2 + (j - 150) ** 2 + (k - 150) ** 2) / 70 ** 2;
  return squared < 1 ? 1 + (1 - squared) * (90 + ((i + 2 * j + 3 * k) % 10)) : 1;
}
