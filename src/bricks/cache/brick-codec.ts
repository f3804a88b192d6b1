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

const NUMBERS = 10;

/** Differences along each axis in turn, modulo 2³², or with `sign` 1 the sums that undo them. */
function accumulate(words: Int32Array, padded: Vec3, sign: 1 | -1): void {
  for (let axis = 0, stride = 1; axis < 3; stride *= padded[axis++]) {
    const span = stride * padded[axis];
    for (let start = 0; start < words.length; start += span) {
      if (sign < 0) for (let n = start + span - 1; n >= start + stride; n--) words[n] -= words[n - stride];
      else for (let n = start + stride; n < start + span; n++) words[n] += words[n - stride];
    }
  }
}

export function packBatch({ families, extremes }: BrickBatch, { padded, cells }: BrickShape): PackedBatch {
  const bricks = families.flat();
  const [size, maskLength] = [product(padded), product(cells)];
  const plane = size * bricks.length;
  const values = new Uint8Array(4 * plane);
  const masks = new Uint32Array(maskLength * bricks.filter(({ mask }) => mask).length);
  const numbers = new Float64Array(NUMBERS * bricks.length);
  const words = new Int32Array(size);
  let maskCount = 0;
  for (const [index, brick] of bricks.entries()) {
    const { level, at, states, low, high, childCount, hasGaps, mask } = brick;
    numbers.set(
      [level, ...at, states, low, high, childCount, Number(hasGaps), Number(Boolean(mask))],
      NUMBERS * index,
    );
    if (mask) masks.set(mask, maskLength * maskCount++);
    new Float32Array(words.buffer).set(brick.values);
    accumulate(words, padded, -1);
    for (let n = 0, to = size * index; n < size; n++, to++) {
      // The sign goes into the lowest bit, so that small differences have high bytes of zero.
      const folded = (words[n] << 1) ^ (words[n] >> 31);
      values[to] = folded;
      values[to + plane] = folded >> 8;
      values[to + 2 * plane] = folded >> 16;
      values[to + 3 * plane] = folded >> 24;
    }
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
  const [size, plane] = [product(padded), values.length / 4];
  let [index, maskCount] = [0, 0];
  const nextBrick = (): Brick => {
    const [level, x, y, z, states, low, high, childCount, hasGaps, hasMask] = numbers.subarray(
      NUMBERS * index,
    );
    const words = new Int32Array(size);
    for (let n = 0, from = size * index++; n < size; n++, from++) {
      const folded =
        values[from] |
        (values[from + plane] << 8) |
        (values[from + 2 * plane] << 16) |
        (values[from + 3 * plane] << 24);
      words[n] = (folded >>> 1) ^ -(folded & 1);
    }
    accumulate(words, padded, 1);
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
    };
  };
  return { extremes, families: Array.from(counts, (length) => Array.from({ length }, nextBrick)) };
}
