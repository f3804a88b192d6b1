import { DataTexture, LinearFilter, SRGBColorSpace } from 'three';
import { colorAt } from '../view/transfer-function';
import type { RampKey } from '../view/view';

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
