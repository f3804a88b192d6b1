import {
  Data3DTexture,
  DataTexture,
  IntType,
  LinearFilter,
  type PixelFormat,
  RedIntegerFormat,
  RGBAIntegerFormat,
  SRGBColorSpace,
  type TextureDataType,
  Vector3,
  type WebGLRenderer,
} from 'three';
import type { Vec3 } from '../../amr/vec3';
import { type Atlas, atlasSize } from '../../bricks/atlas';
import { colorAt } from '../../view/transfer/transfer-function';
import type { RampKey } from '../../view/view';

/** An atlas on the GPU. It is uploaded column by column, and again after it was disposed. */
export class AtlasTexture {
  readonly texture: Data3DTexture;
  /** In texels. */
  readonly size: Vec3;
  private sent = 0;

  constructor(
    private readonly atlas: Atlas<Float32Array | Uint32Array>,
    format: PixelFormat,
    type: TextureDataType,
  ) {
    this.size = atlasSize(atlas);
    this.texture = Object.assign(new Data3DTexture(null, ...this.size), { format, type });
    this.texture.source.dataReady = false;
    this.texture.needsUpdate = true;
    this.texture.onUpdate = () => {
      this.sent = 0;
    };
  }

  /** Uploads about `maxBytes`. Returns the number of bytes uploaded, which is 0 once the atlas is complete. */
  send(webgl: WebGLRenderer, maxBytes = Number.POSITIVE_INFINITY): number {
    const { block, slots, columns } = this.atlas;
    const { format, type } = this.texture;
    if (webgl.getContext().isContextLost()) return 0;
    webgl.initTexture(this.texture);
    let bytes = 0;
    for (; this.sent < columns.length && bytes < maxBytes; this.sent++) {
      const column = columns[this.sent];
      if (!column) continue;
      const texels = column instanceof Float32Array ? column : new Uint8Array(column.buffer);
      const source = new Data3DTexture(texels, block[0], block[1], block[2] * slots[2]);
      const [x, y] = [this.sent % slots[0], Math.floor(this.sent / slots[0])];
      const corner = new Vector3(x * block[0], y * block[1], 0);
      webgl.copyTextureToTexture(Object.assign(source, { format, type }), this.texture, null, corner);
      bytes += column.byteLength;
    }
    return bytes;
  }

  dispose(): void {
    this.texture.dispose();
  }
}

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
