import {
  DataTexture,
  IntType,
  LinearFilter,
  RedIntegerFormat,
  RGBAIntegerFormat,
  SRGBColorSpace,
} from 'three';
import { colorAt } from '../../view/transfer/transfer-function';
import type { RampKey } from '../../view/view';

/** Tables wrap at the width that every WebGL2 context allows. */
export const TABLE_SHIFT = 11;
export const TABLE_WIDTH = 2 ** TABLE_SHIFT;

export function integerTable(entries: number, channels: 1 | 4): DataTexture {
  const rows = Math.max(1, Math.ceil(entries / TABLE_WIDTH));
  const format = channels === 1 ? RedIntegerFormat : RGBAIntegerFormat;
  return new DataTexture(new Int32Array(channels * rows * TABLE_WIDTH), TABLE_WIDTH, rows, format, IntType);
}

export const RAMP_SIZE = 1024;

export class RampTexture {
  private readonly bytes = new Uint8Array(4 * RAMP_SIZE);
  readonly texture = new DataTexture(this.bytes, RAMP_SIZE, 1);
  private builtFor?: readonly RampKey[];

  constructor() {
    this.texture.colorSpace = SRGBColorSpace;
    [this.texture.minFilter, this.texture.magFilter] = [LinearFilter, LinearFilter];
  }

  update(ramp: readonly RampKey[]): void {
    if (ramp === this.builtFor) return;
    this.builtFor = ramp;
    for (let n = 0; n < RAMP_SIZE; n++)
      this.bytes.set([...colorAt(ramp, n / (RAMP_SIZE - 1)).map(Math.round), 255], 4 * n);
    this.texture.needsUpdate = true;
  }
}
