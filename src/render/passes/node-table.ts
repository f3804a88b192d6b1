import type { DataTexture } from 'three';
import type { Vec3 } from '../../amr/vec3';
import { ABSENT, COVERED, isMixed, soleState } from '../../bricks/brick';
import { DESCEND, USE_MASK } from '../../bricks/cache/select-bricks';
import type { Volume } from '../../bricks/volume';
import type { Lattices } from '../frame/frame-geometry';
import { integerTable } from '../gl/textures';
import { neighborsOf } from './neighbors';

const TEXELS_PER_NODE = 4;

/** For each node of a tree, the packed coordinates of its brick in the atlases. */
export interface Slots {
  values: Int32Array;
  masks: Int32Array;
}

/** Whether some level is refined more on one axis than on another. Only then does the shader read a node's last texel. */
export function hasUnequalRatios({ levels, dimensions }: Volume): boolean {
  return levels
    .slice(1)
    .some(({ ratio }) => ratio.some((each, axis) => axis < dimensions && each !== ratio[0]));
}

/** A volume's tree on the GPU. */
export class NodeTable {
  /** The tree's `children`, then each brick's neighbours. */
  readonly links: DataTexture;
  /** The parent of the root bricks, then the tree's nodes. */
  readonly nodes: DataTexture;

  constructor(private readonly volume: Volume) {
    const { children, level } = volume.tree;
    const neighbors = neighborsOf(volume);
    this.links = integerTable(children.length + neighbors.length, 1);
    (this.links.image.data as Int32Array).set(children);
    (this.links.image.data as Int32Array).set(neighbors, children.length);
    this.nodes = integerTable(TEXELS_PER_NODE * (level.length + 1), 4);
    for (const texture of this.textures) texture.needsUpdate = true;
  }

  get textures(): DataTexture[] {
    return [this.links, this.nodes];
  }

  /** Writes what `nodeAt` in tree.glsl reads. */
  write(slots: Slots, flags: Uint8Array, { points, fractions, cellsPerUnit }: Lattices): void {
    const { tree, shape, levels } = this.volume;
    const data = this.nodes.image.data as Int32Array;
    const floats = new Float32Array(data.buffer);
    const writeLevel = (to: number, level: number, ratio: Vec3, bits: number): void => {
      for (let axis = 0; axis < 3; axis++) {
        floats[to + 4 + axis] = fractions[3 * level + axis];
        floats[to + 12 + axis] = cellsPerUnit[3 * level + axis];
      }
      data[to + 3] = (ratio[0] << 16) | (level << 8) | bits;
      floats[to + 7] = cellsPerUnit[3 * level] / cellsPerUnit[0];
      data[to + 15] = ratio[1] | (ratio[2] << 16);
    };
    data.set(points[0]);
    data.set([0, COVERED, -1, 0], 8);
    writeLevel(0, 0, [1, 1, 1], DESCEND);

    const isEntered = new Uint8Array(flags.length);
    for (let node = 0; node < flags.length; node++) {
      const to = 4 * TEXELS_PER_NODE * (node + 1);
      const level = tree.level[node];
      const parent = tree.parent[node];
      // A neighbour can lead to a brick that the view leaves out. It seems empty, so the search goes up from there.
      const isReached = parent < 0 || isEntered[parent] !== 0;
      const bits = isReached ? flags[node] : 0;
      isEntered[node] = bits & DESCEND;
      for (let axis = 0; axis < 3; axis++)
        data[to + axis] = points[level][axis] - tree.at[3 * node + axis] * shape.cells[axis];
      writeLevel(to, level, (levels[level + 1] ?? levels[0]).ratio, bits);
      const state = isMixed(tree.states[node]) ? COVERED : soleState(tree.states[node]);
      data[to + 8] = slots.values[node];
      data[to + 9] = bits & USE_MASK ? slots.masks[node] : isReached ? state : ABSENT;
      data[to + 10] = parent;
      data[to + 11] = tree.firstChild[node];
    }
    this.nodes.needsUpdate = true;
  }
}
