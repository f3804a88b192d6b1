import type { DataTexture } from 'three';
import { COVERED, isMixed, soleState } from '../../bricks/brick';
import { USE_MASK } from '../../bricks/cache/select-bricks';
import type { Volume } from '../../bricks/volume';
import type { Lattices } from '../frame/frame-geometry';
import { integerTable } from '../gl/textures';

const TEXELS_PER_NODE = 4;

/** For each node of a tree, the packed coordinates of its brick in the atlases. */
export interface Slots {
  values: Int32Array;
  masks: Int32Array;
}

/** A volume's tree on the GPU. */
export class NodeTable {
  readonly children: DataTexture;
  readonly nodes: DataTexture;

  constructor(private readonly volume: Volume) {
    const { tree } = volume;
    this.children = integerTable(tree.children.length, 1);
    (this.children.image.data as Int32Array).set(tree.children);
    this.nodes = integerTable(TEXELS_PER_NODE * tree.level.length, 4);
    for (const texture of this.textures) texture.needsUpdate = true;
  }

  get textures(): DataTexture[] {
    return [this.children, this.nodes];
  }

  /** Writes what `nodeAt` in tree.glsl reads. */
  write(slots: Slots, flags: Uint8Array, { points, fractions, cellsPerUnit }: Lattices): void {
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
      const state = isMixed(tree.states[node]) ? COVERED : soleState(tree.states[node]);
      data[to + 3] = (level << 8) | flags[node];
      data[to + 7] = slots.values[node];
      data[to + 11] = flags[node] & USE_MASK ? slots.masks[node] : state;
      data[to + 12] = tree.parent[node];
      data[to + 13] = tree.firstChild[node];
      data[to + 14] = ratio[0] | (ratio[1] << 16);
      data[to + 15] = ratio[2];
    }
    this.nodes.needsUpdate = true;
  }
}
