import {
  Data3DTexture,
  type DataTexture,
  FloatType,
  LinearFilter,
  RedFormat,
  RGBAIntegerFormat,
  type Texture,
} from 'three';
import { atlasSize } from '../bricks/atlas';
import { COVERED, soleState } from '../bricks/brick';
import { USE_MASK } from '../bricks/select';
import type { Layer, Volume } from '../bricks/volume';
import { CurvedGrid } from './curved-grid';
import type { Lattices } from './shot-geometry';
import { integerTable } from './tables';

const TEXELS_PER_NODE = 4;

function valueTexture({ values }: Layer, filtered: boolean): Data3DTexture {
  const texture = new Data3DTexture(values.data, ...atlasSize(values));
  texture.format = RedFormat;
  texture.type = FloatType;
  if (filtered) [texture.minFilter, texture.magFilter] = [LinearFilter, LinearFilter];
  texture.needsUpdate = true;
  return texture;
}

/** A volume on the GPU. three.js keeps the arrays, and uploads them again after a lost context. */
export class VolumeTextures {
  readonly values: Data3DTexture;
  readonly masks: Data3DTexture;
  readonly children: DataTexture;
  readonly nodes: DataTexture;
  readonly curved?: CurvedGrid;
  color?: { layer: Layer; values: Data3DTexture };

  constructor(
    readonly volume: Volume,
    readonly filtered: boolean,
  ) {
    const { masks, tree, embedding } = volume;
    this.values = valueTexture(volume, filtered);
    this.curved = embedding && new CurvedGrid(embedding);
    this.masks = new Data3DTexture(new Uint8Array(masks.data.buffer), ...atlasSize(masks));
    this.masks.format = RGBAIntegerFormat;
    this.children = integerTable(tree.children.length, 1);
    (this.children.image.data as Int32Array).set(tree.children);
    this.nodes = integerTable(TEXELS_PER_NODE * tree.level.length, 4);
    for (const texture of this.all) texture.needsUpdate = true;
  }

  get all(): Texture[] {
    return [
      this.values,
      this.masks,
      this.children,
      this.nodes,
      this.curved?.texture,
      this.color?.values,
    ].filter((each) => each !== undefined);
  }

  setColorLayer(layer: Layer | undefined): void {
    if (layer === this.color?.layer) return;
    this.color?.values.dispose();
    this.color = layer && { layer, values: valueTexture(layer, this.filtered) };
  }

  /** Writes what `nodeAt` in tree.glsl reads. */
  writeNodes(flags: Uint8Array, { points, fractions, cellsPerUnit }: Lattices): void {
    const { tree, shape, levels } = this.volume;
    const data = this.nodes.image.data as Int32Array;
    const floats = new Float32Array(data.buffer);
    for (let node = 0, to = 0; node < flags.length; node++, to += 4 * TEXELS_PER_NODE) {
      const level = tree.level[node];
      const { ratio } = levels[level + 1] ?? levels[0];
      for (let axis = 0; axis < 3; axis++) {
        data[to + axis] = points[level][axis] - tree.at[3 * node + axis] * shape.cells[axis];
        floats[to + 4 + axis] = fractions[3 * level + axis];
        floats[to + 8 + axis] = cellsPerUnit[3 * level + axis];
      }
      const state = tree.maskSlot[node] < 0 ? soleState(tree.states[node]) : COVERED;
      data[to + 3] = (level << 8) | flags[node];
      data[to + 7] = tree.valueSlot[node];
      data[to + 11] = flags[node] & USE_MASK ? tree.maskSlot[node] : state;
      data[to + 12] = tree.parent[node];
      data[to + 13] = tree.firstChild[node];
      data[to + 14] = ratio[0] | (ratio[1] << 16);
      data[to + 15] = ratio[2];
    }
    this.nodes.needsUpdate = true;
  }

  dispose(): void {
    for (const texture of this.all) texture.dispose();
  }
}
