import {
  Data3DTexture,
  DataTexture,
  FloatType,
  IntType,
  LinearFilter,
  RedFormat,
  RedIntegerFormat,
  RGBAIntegerFormat,
  type Texture,
} from 'three';
import type { Vec3 } from '../amr/vec3';
import { atlasSize } from '../bricks/atlas';
import { COVERED } from '../bricks/brick';
import { USE_MASK } from '../bricks/select';
import type { Volume } from '../bricks/volume';

/** Tables wrap at the width that every WebGL2 context allows. */
export const TABLE_SHIFT = 11;
export const TABLE_WIDTH = 2 ** TABLE_SHIFT;

function table(entries: number, channels: 1 | 4): DataTexture {
  const rows = Math.max(1, Math.ceil(entries / TABLE_WIDTH));
  const format = channels === 1 ? RedIntegerFormat : RGBAIntegerFormat;
  return new DataTexture(new Int32Array(channels * rows * TABLE_WIDTH), TABLE_WIDTH, rows, format, IntType);
}

/** A volume on the GPU. three.js keeps the arrays, and uploads them again after a lost context. */
export class VolumeTextures {
  readonly values: Data3DTexture;
  readonly masks: Data3DTexture;
  readonly children: DataTexture;
  readonly nodes: DataTexture;

  constructor(
    readonly volume: Volume,
    readonly filtered: boolean,
  ) {
    const { values, masks, tree } = volume;
    this.values = new Data3DTexture(values.data, ...atlasSize(values));
    this.values.format = RedFormat;
    this.values.type = FloatType;
    if (filtered) {
      this.values.minFilter = LinearFilter;
      this.values.magFilter = LinearFilter;
    }
    this.masks = new Data3DTexture(new Uint8Array(masks.data.buffer), ...atlasSize(masks));
    this.masks.format = RGBAIntegerFormat;
    this.children = table(tree.children.length, 1);
    (this.children.image.data as Int32Array).set(tree.children);
    this.nodes = table(2 * tree.level.length, 4);
    for (const texture of this.all) texture.needsUpdate = true;
  }

  get all(): Texture[] {
    return [this.values, this.masks, this.children, this.nodes];
  }

  /** Writes what `nodeAt` in tree.glsl reads. `lattice` is each level's lattice point nearest the view's centre. */
  writeNodes(flags: Uint8Array, lattice: readonly Vec3[]): void {
    const { tree, shape } = this.volume;
    const data = this.nodes.image.data as Int32Array;
    for (let node = 0, to = 0; node < flags.length; node++, to += 8) {
      const level = tree.level[node];
      for (let axis = 0; axis < 3; axis++) {
        data[to + axis] = lattice[level][axis] - tree.at[3 * node + axis] * shape.cells[axis];
      }
      const soleState = tree.maskSlot[node] < 0 ? 31 - Math.clz32(tree.states[node]) : COVERED;
      data[to + 3] = (level << 8) | flags[node];
      data[to + 4] = tree.valueSlot[node];
      data[to + 5] = flags[node] & USE_MASK ? tree.maskSlot[node] : soleState;
      data[to + 6] = tree.parent[node];
      data[to + 7] = tree.firstChild[node];
    }
    this.nodes.needsUpdate = true;
  }

  dispose(): void {
    for (const texture of this.all) texture.dispose();
  }
}
