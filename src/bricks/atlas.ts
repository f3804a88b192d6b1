import { product, type Vec3, vec3 } from '../amr/vec3';

/** Equal blocks packed into the data of one 3D texture. */
export interface Atlas<Data extends Float32Array | Uint32Array> {
  block: Vec3;
  /** Blocks along each axis. */
  slots: Vec3;
  data: Data;
}

/** The shader gets a slot's place in 10, 10 and 11 bits. */
const MOST_SLOTS: Vec3 = [1024, 1024, 2048];

function slotLimits(block: Vec3, textureSide: number): Vec3 {
  return vec3((axis) => Math.min(MOST_SLOTS[axis], Math.floor(textureSide / block[axis])));
}

export function atlasCapacity(block: Vec3, textureSide: number): number {
  return product(slotLimits(block, textureSide));
}

/** As narrow in x as it can be, which keeps a block's rows together in memory. */
export function atlasSlots(count: number, block: Vec3, textureSide: number): Vec3 {
  const limits = slotLimits(block, textureSide);
  const needed = Math.max(1, count);
  const x = Math.ceil(needed / (limits[1] * limits[2]));
  const y = Math.ceil(needed / (x * limits[2]));
  return [x, y, Math.ceil(needed / (x * y))];
}

export function atlasSize({ block, slots }: Pick<Atlas<never>, 'block' | 'slots'>): Vec3 {
  return vec3((axis) => block[axis] * slots[axis]);
}

/** Returns the slot's packed place. */
export function writeBlock(
  atlas: Atlas<Float32Array | Uint32Array>,
  slot: number,
  source: Float32Array | Uint32Array,
): number {
  const { block, slots, data } = atlas;
  const [width, height] = atlasSize(atlas);
  const x = slot % slots[0];
  const y = Math.floor(slot / slots[0]) % slots[1];
  const z = Math.floor(slot / (slots[0] * slots[1]));
  for (let k = 0, from = 0; k < block[2]; k++) {
    for (let j = 0; j < block[1]; j++) {
      const row = ((z * block[2] + k) * height + y * block[1] + j) * width + x * block[0];
      for (let i = 0; i < block[0]; i++) data[row + i] = source[from++];
    }
  }
  return x | (y << 10) | (z << 20);
}

/** Where a texel of the block in a packed slot lies in the atlas's data. */
export function atlasOffset(atlas: Atlas<Float32Array | Uint32Array>, slot: number, [i, j, k]: Vec3): number {
  const { block, slots } = atlas;
  const [x, y, z] = [slot & 1023, (slot >> 10) & 1023, slot >> 20];
  return (
    ((z * block[2] + k) * block[1] * slots[1] + y * block[1] + j) * block[0] * slots[0] + x * block[0] + i
  );
}
