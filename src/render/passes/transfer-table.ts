import { Color, DataTexture, FloatType, LinearFilter, RGBAFormat, SRGBColorSpace } from 'three';
import { colorAt, extinctionAt } from '../../view/transfer/transfer-function';
import type { TransferFunction } from '../../view/view';

export const TRANSFER_SIZE = 512;
const LAST = TRANSFER_SIZE - 1;
/** A peak with a half-width below this many entries is too thin for nearest-neighbour lookup. */
const THIN_PEAK_RADIUS = 16;

/** The pre-integrated transfer function: entry (i, j) is the mean of light and extinction from value i to j. */
export class TransferTable {
  private readonly table = new Float32Array(4 * TRANSFER_SIZE ** 2);
  readonly texture = new DataTexture(this.table, TRANSFER_SIZE, TRANSFER_SIZE, RGBAFormat, FloatType);
  /** Linear light times extinction, then extinction. */
  readonly entries = new Float64Array(4 * TRANSFER_SIZE);
  private builtFor = '';
  /** Only thin peaks need a filtered table, which costs a fifth of a frame in software. */
  hasThinPeaks = false;

  constructor(filtered: boolean) {
    if (filtered) [this.texture.minFilter, this.texture.magFilter] = [LinearFilter, LinearFilter];
  }

  /** The table leaves `density` out, so that its slider changes a single uniform. */
  update({ ramp, opacity, shells, contrast }: TransferFunction): void {
    const key = JSON.stringify([ramp, opacity, shells, contrast]);
    if (key === this.builtFor) return;
    this.builtFor = key;
    const color = new Color();
    for (let n = 0; n < TRANSFER_SIZE; n++) {
      const [red, green, blue] = colorAt(ramp, n / LAST);
      const { r, g, b } = color.setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace);
      const extinction = extinctionAt({ ramp, opacity, shells, contrast, density: 1 }, n / LAST);
      this.entries.set([r * extinction, g * extinction, b * extinction, extinction], 4 * n);
    }
    const extinction = (n: number): number => this.entries[4 * Math.max(0, Math.min(LAST, n)) + 3];
    const isPeak = (n: number): boolean =>
      extinction(n) > 1.1 * Math.max(extinction(n - THIN_PEAK_RADIUS), extinction(n + THIN_PEAK_RADIUS));
    this.hasThinPeaks = Array.from({ length: TRANSFER_SIZE }, (_, n) => n).some(isPeak);
    this.integrate();
    this.texture.needsUpdate = true;
  }

  endEntry(end: 'below' | 'above'): number[] {
    return [...(end === 'below' ? this.entries.subarray(0, 4) : this.entries.subarray(4 * LAST))];
  }

  /** Returns a test of whether any extinction between two fractions of the range is above `fog`. */
  visibilityAbove(fog: number): (low: number, high: number) => boolean {
    const visibleBefore = new Uint16Array(TRANSFER_SIZE + 1);
    for (let n = 0; n < TRANSFER_SIZE; n++)
      visibleBefore[n + 1] = visibleBefore[n] + Number(this.entries[4 * n + 3] > fog);
    const entry = (rounded: number): number => Math.max(0, Math.min(LAST, rounded));
    return (low, high) =>
      visibleBefore[entry(Math.ceil(high * LAST)) + 1] > visibleBefore[entry(Math.floor(low * LAST))];
  }

  /** Sums along each row, because differences of one running total would lose the faint decades. */
  private integrate(): void {
    const { table, entries } = this;
    for (let i = 0; i < TRANSFER_SIZE; i++) {
      for (let channel = 0; channel < 4; channel++) {
        table[4 * (i * TRANSFER_SIZE + i) + channel] = entries[4 * i + channel];
        let sum = 0;
        for (let j = i + 1; j < TRANSFER_SIZE; j++) {
          sum += (entries[4 * (j - 1) + channel] + entries[4 * j + channel]) / 2;
          table[4 * (i * TRANSFER_SIZE + j) + channel] = sum / (j - i);
          table[4 * (j * TRANSFER_SIZE + i) + channel] = sum / (j - i);
        }
      }
    }
  }
}
