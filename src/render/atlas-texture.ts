import { Data3DTexture, type PixelFormat, type TextureDataType, Vector3, type WebGLRenderer } from 'three';
import { type Atlas, atlasSize } from '../bricks/atlas';

/** An atlas on the GPU. Its columns go there one by one, and again after it was disposed. */
export class AtlasTexture {
  readonly texture: Data3DTexture;
  private sent = 0;

  constructor(
    private readonly atlas: Atlas<Float32Array | Uint32Array>,
    format: PixelFormat,
    type: TextureDataType,
  ) {
    this.texture = Object.assign(new Data3DTexture(null, ...atlasSize(atlas)), { format, type });
    this.texture.source.dataReady = false;
    this.texture.needsUpdate = true;
    this.texture.onUpdate = () => {
      this.sent = 0;
    };
  }

  /** Returns how many bytes it sent: about `most`, or none if all are there. */
  send(renderer: WebGLRenderer, most: number): number {
    const { block, slots, columns } = this.atlas;
    const { format, type } = this.texture;
    if (renderer.getContext().isContextLost()) return 0;
    renderer.initTexture(this.texture);
    let bytes = 0;
    for (; this.sent < columns.length && bytes < most; this.sent++) {
      const column = columns[this.sent];
      if (!column) continue;
      const texels = column instanceof Float32Array ? column : new Uint8Array(column.buffer);
      const source = new Data3DTexture(texels, block[0], block[1], block[2] * slots[2]);
      const [x, y] = [this.sent % slots[0], Math.floor(this.sent / slots[0])];
      const corner = new Vector3(x * block[0], y * block[1], 0);
      renderer.copyTextureToTexture(Object.assign(source, { format, type }), this.texture, null, corner);
      bytes += column.byteLength;
    }
    return bytes;
  }
}
