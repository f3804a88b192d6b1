import {
  Data3DTexture,
  FloatType,
  LinearFilter,
  RedFormat,
  RGBAIntegerFormat,
  UnsignedByteType,
  Vector3,
  type WebGLRenderer,
} from 'three';
import { product, type Vec3, vec3 } from '../../amr/vec3';
import { slotLimits } from '../../bricks/layout';
import { filtersFloats } from './webgl';

export type Texels = Float32Array | Uint32Array;

/** The slots along each axis. An atlas is as narrow in x as possible, which keeps a block's rows together in memory. */
export function slotsFor(count: number, block: Vec3, textureSide: number): Vec3 {
  const limits = slotLimits(block, textureSide);
  const needed = Math.max(1, count);
  const x = Math.ceil(needed / (limits[1] * limits[2]));
  const y = Math.ceil(needed / (x * limits[2]));
  return [x, y, Math.ceil(needed / (x * y))];
}

/** A slot's coordinates as the shader gets them. Slots count along z first, so that a run of them is one upload. */
export function packedSlot([width, , depth]: Vec3, slot: number): number {
  const column = Math.floor(slot / depth);
  return (column % width) | (Math.floor(column / width) << 10) | ((slot % depth) << 20);
}

/** Equal blocks in one 3D texture, each uploaded only if its slot holds another. */
export class AtlasTexture {
  readonly texture: Data3DTexture;
  /** In texels. */
  readonly size: Vec3;
  /** Weak, so that the GPU's cache keeps no brick in the page's memory. */
  private slotOf = new WeakMap<Texels, { slot: number; upload: number }>();
  private readonly lastUpload: Float64Array;
  private uploads = 0;
  private staging?: Uint8Array;

  constructor(
    private readonly webgl: WebGLRenderer,
    private readonly kind: 'values' | 'masks',
    readonly block: Vec3,
    readonly slots: Vec3,
  ) {
    this.size = vec3((axis) => block[axis] * slots[axis]);
    this.lastUpload = new Float64Array(product(slots));
    this.texture = Object.assign(new Data3DTexture(null, ...this.size), this.format);
    if (kind === 'values' && filtersFloats(webgl))
      this.texture.minFilter = this.texture.magFilter = LinearFilter;
    this.texture.source.dataReady = false;
    this.texture.needsUpdate = true;
  }

  /** Counts every change of what the slots hold. */
  get version(): number {
    return this.uploads;
  }

  /** The slot that holds these texels, or -1. */
  find(texels: Texels): number {
    const found = this.slotOf.get(texels);
    return found && this.lastUpload[found.slot] === found.upload ? found.slot : -1;
  }

  send(blocks: readonly { slot: number; texels: Texels }[]): void {
    const { webgl, block, slots } = this;
    if (webgl.getContext().isContextLost()) return;
    webgl.initTexture(this.texture);
    const bytes = 4 * product(block);
    for (let first = 0, end = 1; first < blocks.length; first = end++) {
      const { slot } = blocks[first];
      while (blocks[end]?.slot === slot + end - first && blocks[end].slot % slots[2] > 0) end++;
      this.staging ??= new Uint8Array(bytes * slots[2]);
      for (const [n, { texels }] of blocks.slice(first, end).entries()) {
        this.staging.set(new Uint8Array(texels.buffer, texels.byteOffset, bytes), n * bytes);
        this.lastUpload[slot + n] = ++this.uploads;
        this.slotOf.set(texels, { slot: slot + n, upload: this.uploads });
      }
      const run = this.staging.subarray(0, (end - first) * bytes);
      const data = this.kind === 'values' ? new Float32Array(run.buffer, 0, run.length / 4) : run;
      const source = new Data3DTexture(data, block[0], block[1], block[2] * (end - first));
      const packed = packedSlot(slots, slot);
      const corner = new Vector3(packed & 1023, (packed >> 10) & 1023, packed >> 20).multiply(
        new Vector3(...block),
      );
      webgl.copyTextureToTexture(Object.assign(source, this.format), this.texture, null, corner);
    }
  }

  /** Frees the GPU's memory. What is sent afterwards goes to a new texture. */
  dispose(): void {
    this.texture.dispose();
    this.slotOf = new WeakMap();
    this.uploads++;
  }

  private get format(): Pick<Data3DTexture, 'format' | 'type'> {
    return this.kind === 'values'
      ? { format: RedFormat, type: FloatType }
      : { format: RGBAIntegerFormat, type: UnsignedByteType };
  }
}
