import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { FRAME_SIDE } from './cases';

// A picture is RGBA bytes, bottom row first.

/** The least standard deviation of a picture that is not blank, in 8-bit steps. Dither alone gives less than one. */
const LEAST_SPREAD = 3;

const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Each colour less its mean over the picture, so that a shared tint counts for nothing. */
function deviations(picture: Uint8Array): Float64Array {
  const pixels = picture.length / 4;
  const all = new Float64Array(3 * pixels);
  for (let channel = 0; channel < 3; channel++) {
    const values = Float64Array.from({ length: pixels }, (_, n) => picture[4 * n + channel]);
    const middle = mean(values);
    for (let n = 0; n < pixels; n++) all[channel * pixels + n] = values[n] - middle;
  }
  return all;
}

const covariance = (a: Float64Array, b: Float64Array): number => mean(a.map((value, n) => value * b[n]));

export function isBlank(picture: Uint8Array): boolean {
  const values = deviations(picture);
  return covariance(values, values) < LEAST_SPREAD ** 2;
}

/** Lin's concordance: 1 for equal pictures, 0 for unrelated ones. Unlike a correlation, it notices a dimmer copy. */
export function similarity(first: Uint8Array, second: Uint8Array): number {
  const [a, b] = [first, second].map(deviations);
  const squaredError = mean(Float64Array.from(first, (byte, n) => (n % 4 < 3 ? (byte - second[n]) ** 2 : 0)));
  const shared = 2 * covariance(a, b);
  return shared / (shared + (squaredError * 4) / 3);
}

/** In 8-bit steps. */
export function largestDifference(first: Uint8Array, second: Uint8Array): number {
  return first.reduce((largest, byte, n) => Math.max(largest, Math.abs(byte - second[n])), 0);
}

export function savePicture(path: string, picture: Uint8Array): void {
  const png = new PNG({ width: FRAME_SIDE, height: FRAME_SIDE });
  const row = 4 * FRAME_SIDE;
  for (let y = 0; y < FRAME_SIDE; y++) {
    png.data.set(picture.subarray(y * row, (y + 1) * row), (FRAME_SIDE - 1 - y) * row);
  }
  writeFileSync(path, PNG.sync.write(png));
}
