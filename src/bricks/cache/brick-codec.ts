import { product, type Vec3 } from '../../amr/vec3';
import type { Extremes } from '../../analysis/field-summary';
import type { Brick, BrickBatch, BrickShape } from '../brick';

// Bricks in a form that deflate shrinks well, without loss. Each texel's bits become their difference from what its
// neighbours predict, which is small in smooth data; and the bytes of equal weight are put together.

export interface PackedBatch {
  extremes: Extremes;
  padded: Vec3;
  maskLength: number;
  /** How many bricks each family has. */
  counts: Uint32Array;
  /** `NUMBERS` for each brick. */
  numbers: Float64Array;
  values: Uint8Array;
  masks: Uint32Array;
}

const NUMBERS = 13;

/** Replaces each word by its difference from the one before it along an axis, modulo 2³². */
function differentiate(words: Int32Array, stride: number, span: number): void {
  for (let start = 0; start < words.length; start += span)
    for (let n = start + span - 1, first = start + stride; n >= first; n--)
      words[n] = (words[n] - words[n - stride]) | 0;
}

function integrate(words: Int32Array, stride: number, span: number): void {
  for (let start = 0; start < words.length; start += span)
    for (let n = start + stride, end = start + span; n < end; n++)
      words[n] = (words[n] + words[n - stride]) | 0;
}

/** The stride and the span of each axis. */
const axesOf = ([nx, ny, nz]: Vec3): [number, number][] => [
  [1, nx | 0],
  [nx | 0, (nx * ny) | 0],
  [(nx * ny) | 0, (nx * ny * nz) | 0],
];

/** Whether differences along an axis would take fewer bits, by a sample of the words. They do in smooth data, and not in noise. */
function isSmooth(words: Int32Array, stride: number): boolean {
  let gain = 0;
  for (let n = stride; n < words.length; n += 37)
    gain += Math.clz32(Math.abs(words[n] - words[n - stride])) - Math.clz32(Math.abs(words[n]));
  return gain > 0;
}

function splitBytes(words: Int32Array, bytes: Uint8Array, start: number): void {
  const plane = bytes.length >> 2;
  for (let n = 0, to = start; n < words.length; n++, to++) {
    // The sign goes into the lowest bit, so that small differences have high bytes of zero.
    const folded = (words[n] << 1) ^ (words[n] >> 31);
    bytes[to] = folded;
    if (folded >>> 8 === 0) continue;
    bytes[to + plane] = folded >> 8;
    bytes[to + 2 * plane] = folded >> 16;
    bytes[to + 3 * plane] = folded >> 24;
  }
}

function joinBytes(words: Int32Array, bytes: Uint8Array, start: number): void {
  const plane = bytes.length >> 2;
  for (let n = 0, from = start; n < words.length; n++, from++) {
    const folded =
      bytes[from] |
      (bytes[from + plane] << 8) |
      (bytes[from + 2 * plane] << 16) |
      (bytes[from + 3 * plane] << 24);
    words[n] = (folded >>> 1) ^ -(folded & 1);
  }
}

export function packBatch({ families, extremes }: BrickBatch, { padded, cells }: BrickShape): PackedBatch {
  const bricks = families.flat();
  const [size, maskLength] = [product(padded), product(cells)];
  const values = new Uint8Array(4 * size * bricks.length);
  const masks = new Uint32Array(maskLength * bricks.filter(({ mask }) => mask).length);
  const numbers = new Float64Array(NUMBERS * bricks.length);
  const words = new Int32Array(size);
  const [texels, axes] = [new Float32Array(words.buffer), axesOf(padded)];
  let maskCount = 0;
  for (const [index, brick] of bricks.entries()) {
    const {
      level,
      at,
      states,
      low,
      high,
      childCount,
      hasGaps,
      mask,
      beneath = [Number.NaN, Number.NaN],
    } = brick;
    if (mask) masks.set(mask, maskLength * maskCount++);
    texels.set(brick.values);
    for (const axis of axes) differentiate(words, ...axis);
    let twice = 0;
    for (const [n, [stride, span]] of axes.entries()) {
      if (!isSmooth(words, stride)) break;
      differentiate(words, stride, span);
      twice = n + 1;
    }
    splitBytes(words, values, size * index);
    const flags = [hasGaps, mask !== undefined, twice].map(Number);
    numbers.set([level, ...at, states, low, high, childCount, ...flags, ...beneath], NUMBERS * index);
  }
  return {
    extremes,
    padded,
    maskLength,
    counts: Uint32Array.from(families, ({ length }) => length),
    numbers,
    values,
    masks,
  };
}

export function unpackBatch({
  extremes,
  padded,
  maskLength,
  counts,
  numbers,
  values,
  masks,
}: PackedBatch): BrickBatch {
  const [size, axes] = [product(padded), axesOf(padded)];
  let [index, maskCount] = [0, 0];
  const nextBrick = (): Brick => {
    const [level, x, y, z, states, low, high, childCount, hasGaps, hasMask, twice, least, most] =
      numbers.subarray(NUMBERS * index);
    const words = new Int32Array(size);
    joinBytes(words, values, size * index++);
    for (const axis of [...axes.slice(0, twice), ...axes]) integrate(words, ...axis);
    const mask = hasMask ? masks.slice(maskLength * maskCount, maskLength * ++maskCount) : undefined;
    const texels = new Float32Array(words.buffer);
    return {
      level,
      at: [x, y, z],
      values: texels,
      mask,
      states,
      low,
      high,
      childCount,
      hasGaps: hasGaps === 1,
      beneath: least <= most ? [least, most] : undefined,
    };
  };
  return { extremes, families: Array.from(counts, (length) => Array.from({ length }, nextBrick)) };
}
