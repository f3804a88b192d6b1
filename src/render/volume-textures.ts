import {
  type DataTexture,
  RGBAIntegerFormat,
  type Texture,
  UnsignedByteType,
  type WebGLRenderer,
} from 'three';
import { COVERED, soleState } from '../bricks/brick';
import { USE_MASK } from '../bricks/select';
import type { Layer, Volume } from '../bricks/volume';
import { AtlasTexture } from './atlas-texture';
import { CurvedGrid } from './curved-grid';
import type { LayerUploads } from './layer-uploads';
import type { Lattices } from './shot-geometry';
import { integerTable } from './tables';

const TEXELS_PER_NODE = 4;

/** A volume on the GPU. */
export class VolumeTextures {
  readonly values: AtlasTexture;
  readonly masks: AtlasTexture;
  readonly children: DataTexture;
  readonly nodes: DataTexture;
  readonly curved?: CurvedGrid;
  color?: { layer: Layer; values: AtlasTexture };

  constructor(
    readonly volume: Volume,
    readonly filtered: boolean,
    private readonly uploads: LayerUploads,
  ) {
    const { masks, tree, embedding } = volume;
    this.values = uploads.take(volume);
    this.curved = embedding && new CurvedGrid(embedding);
    this.masks = new AtlasTexture(masks, RGBAIntegerFormat, UnsignedByteType);
    this.children = integerTable(tree.children.length, 1);
    (this.children.image.data as Int32Array).set(tree.children);
    this.nodes = integerTable(TEXELS_PER_NODE * tree.level.length, 4);
    for (const texture of this.tables) texture.needsUpdate = true;
  }

  private get atlases(): AtlasTexture[] {
    return [this.values, this.masks, this.color?.values].filter((each) => each !== undefined);
  }

  private get tables(): Texture[] {
    return [this.children, this.nodes, this.curved?.texture].filter((each) => each !== undefined);
  }

  /** Sends whatever the GPU still lacks. */
  upload(renderer: WebGLRenderer): void {
    for (const table of this.tables) renderer.initTexture(table);
    for (const atlas of this.atlases) atlas.send(renderer, Number.POSITIVE_INFINITY);
  }

  setColorLayer(layer: Layer | undefined): void {
    if (layer === this.color?.layer) return;
    this.color?.values.texture.dispose();
    this.color = layer && { layer, values: this.uploads.take(layer) };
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

  /** Frees the GPU's memory. `upload` takes it again. */
  dispose(): void {
    for (const texture of this.tables) texture.dispose();
    for (const { texture } of this.atlases) texture.dispose();
  }
}
