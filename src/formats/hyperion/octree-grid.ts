import { LRUCache } from 'lru-cache';
import type { Box, Boxes } from '../../amr/box';
import { packBoxes } from '../../amr/box';
import { levelsFromRatios } from '../../amr/hierarchy/lattice';
import { checkCount, LIMITS } from '../../amr/limits';
import type { Values } from '../../amr/values';
import { AXIS_NAMES, type Vec3, vec3 } from '../../amr/vec3';
import { damaged } from '../../io/data-error';
import type { Hdf5Dataset } from '../../io/hdf5/dataset';
import type { Hdf5Group } from '../../io/hdf5/group';
import { type HyperionGrid, leadingIndex } from './grid';

/** The children of all refined nodes of one depth: eight a patch, with x fastest. */
export interface OctreeLevel {
  boxes: Boxes;
  /** Each cell's row in the file's arrays. */
  nodes: Uint32Array;
  /** For each patch, bit c is set where child c is refined. */
  refinedChildren: Uint8Array;
  /** For each patch, the patch on the next level of its first refined child. The others follow it. */
  firstChild: Uint32Array;
}

/** The number of refined nodes at each depth. It also proves that the flags complete the tree. */
function countRefined(file: string, refined: Uint8Array): number[] {
  const counts: number[] = [];
  const remaining = new Uint8Array(LIMITS.levels + 1);
  remaining[0] = 1;
  let depth = 0;
  for (let node = 0; node < refined.length; node++) {
    remaining[depth]--;
    if (refined[node]) {
      if (depth === counts.length) counts.push(0);
      counts[depth++]++;
      if (depth === LIMITS.levels) checkCount(file, 'levels', depth + 1);
      remaining[depth] = 8;
    }
    while (depth >= 0 && remaining[depth] === 0) depth--;
  }
  if (depth >= 0)
    throw damaged(file, `Its octree needs more than the ${refined.length} nodes that it lists.`);
  return counts;
}

/** Turns depth-first flags into the levels below the root. */
function walkOctree(file: string, refined: Uint8Array): OctreeLevel[] {
  const levels = countRefined(file, refined).map((count) => ({
    boxes: new Float64Array(count * 6),
    nodes: new Uint32Array(count * 8),
    refinedChildren: new Uint8Array(count),
    firstChild: new Uint32Array(count),
  }));
  const filled = new Uint32Array(levels.length);
  let node = 1;

  const visit = (depth: number, i: number, j: number, k: number): void => {
    const { boxes, nodes, refinedChildren, firstChild } = levels[depth];
    const patch = filled[depth]++;
    firstChild[patch] = filled[depth + 1] ?? 0;
    const at = patch * 6;
    boxes[at] = i;
    boxes[at + 1] = j;
    boxes[at + 2] = k;
    boxes[at + 3] = i + 2;
    boxes[at + 4] = j + 2;
    boxes[at + 5] = k + 2;
    for (let child = 0; child < 8; child++) {
      nodes[patch * 8 + child] = node;
      if (!refined[node++]) continue;
      refinedChildren[patch] |= 1 << child;
      visit(depth + 1, 2 * (i + (child & 1)), 2 * (j + ((child >> 1) & 1)), 2 * (k + (child >> 2)));
    }
  };
  if (levels.length > 0) visit(0, 0, 0, 0);
  return levels;
}

/** Descends from the root to the patches of a level that have cells in the box. They come in the order of the file. */
function patchesIn(below: readonly OctreeLevel[], level: number, { lo, hi }: Box): number[] {
  const found: number[] = [];
  const visit = (depth: number, patch: number): void => {
    const { boxes, refinedChildren, firstChild } = below[depth];
    const scale = 2 ** (level - 1 - depth);
    for (let axis = 0, at = 6 * patch; axis < 3; axis++, at++)
      if (boxes[at] * scale >= hi[axis] || boxes[at + 3] * scale <= lo[axis]) return;
    if (depth === level - 1) found.push(patch);
    else
      for (let bits = refinedChildren[patch], child = firstChild[patch]; bits !== 0; bits &= bits - 1)
        visit(depth + 1, child++);
  };
  if (level === 0) return [0];
  visit(0, 0);
  return found;
}

const BLOCK_NODES = 2 ** 16;

/** Every level of an octree is spread over the whole of each array, so whole arrays should fit. */
const BUDGET_BYTES = 512 * 2 ** 20;

/** An LRU list of loaded blocks. Each key is the function that frees its block. */
export type BlockBudget = LRUCache<() => void, true>;

function blockBudget(maxSize = BUDGET_BYTES): BlockBudget {
  return new LRUCache({ maxSize, dispose: (_, release) => release() });
}

/** The nodes in one read: whole chunks, since Hyperion's output deflates an entire array as one. */
function blockLength(array: Hdf5Dataset, nodes = BLOCK_NODES): number {
  const chunk = array.chunkShape?.at(-1) ?? 1;
  return Math.ceil(nodes / chunk) * chunk;
}

/** One population of one octree quantity, read in blocks as they are needed. */
class NodeValues {
  private readonly blocks: (Values | undefined)[];
  private readonly blockLength: number;

  constructor(
    private readonly array: Hdf5Dataset,
    private readonly leading: readonly number[],
    private readonly budget: BlockBudget,
  ) {
    this.blockLength = blockLength(array);
    this.blocks = Array.from({ length: Math.ceil(array.shape[leading.length] / this.blockLength) });
  }

  /** The values of `count` increasing entries of `nodes`, from `first`. */
  gather(nodes: Uint32Array, first: number, count: number): Float64Array {
    const values = new Float64Array(count);
    for (let n = 0; n < count; ) {
      const index = Math.floor(nodes[first + n] / this.blockLength);
      const block = this.blocks[index] ?? this.load(index);
      const start = index * this.blockLength;
      const end = start + this.blockLength;
      for (; n < count && nodes[first + n] < end; n++) values[n] = block[nodes[first + n] - start];
    }
    return values;
  }

  private load(index: number): Values {
    const { array, leading, blocks, budget } = this;
    const start = index * this.blockLength;
    const length = Math.min(this.blockLength, array.shape[leading.length] - start);
    const block = array.read([...leading, start], [...leading.map(() => 1), length]);
    blocks[index] = block;
    const release = (): void => {
      blocks[index] = undefined;
    };
    budget.set(release, true, { size: Math.min(block.byteLength, budget.maxSize) });
    return block;
  }
}

/** An output stores the flags in chunks of ten, and HDF5 takes kilobytes for each chunk of a read. */
const FLAGS_PER_READ = 2 ** 10;

/** The child mask for each pattern of refined children. */
const MASKS = Array.from({ length: 256 }, (_, refined) =>
  Uint8Array.from({ length: 8 }, (_, child) => 1 - ((refined >> child) & 1)),
);

function readFlags(cells: Hdf5Dataset): Uint8Array {
  const { name: file } = cells.file;
  const { length } = cells;
  if (length % 8 !== 1) throw damaged(file, `Its octree has ${length} nodes, which is not 8n + 1.`);
  checkCount(file, 'patches', (length - 1) / 8);

  const refined = new Uint8Array(length);
  // Unwritten flags read as 0, so with a corrupt length the tree ends, and fails, in the first block.
  let unread = 1;
  const step = blockLength(cells, FLAGS_PER_READ);
  for (let first = 0; first < length; first += step) {
    const flags = cells.readTable(first, Math.min(step, length - first)).get('refined');
    if (!(flags instanceof Float64Array)) throw damaged(file, `${cells.path} has no column "refined".`);
    for (let n = 0; n < flags.length; n++) {
      if (unread === 0) throw damaged(file, `Its octree ends after ${first + n} of ${length} nodes.`);
      unread += 8 * flags[n] - 1;
      if (flags[n] === 1) refined[first + n] = 1;
      else if (flags[n] !== 0) throw damaged(file, `Node ${first + n} has the flag ${flags[n]}, not 0 or 1.`);
    }
  }
  return refined;
}

/** The root is one cell on level 0; each refined node adds a patch of 2 x 2 x 2 to the level below it. */
export function readOctreeGrid(geometry: Hdf5Group): HyperionGrid {
  const halfWidth = vec3((axis) => geometry.requireNumber(`d${AXIS_NAMES[axis]}`));
  const origin = vec3((axis) => geometry.requireNumber(AXIS_NAMES[axis]) - halfWidth[axis]);
  const refined = readFlags(geometry.requireDataset('cells'));
  const below = walkOctree(geometry.file.name, refined);
  const domain = { lo: vec3(() => 0), hi: vec3(() => 1) };
  const levels = levelsFromRatios(
    vec3((axis) => 2 * halfWidth[axis]),
    [
      { ratio: [1, 1, 1], boxes: packBoxes([domain]) },
      ...below.map(({ boxes }) => ({ ratio: [2, 2, 2] as Vec3, boxes })),
    ],
  );

  const rootNode = Uint32Array.of(0);
  const rootMask = Uint8Array.of(1 - refined[0]);
  const sampleShape = [refined.length];
  const budget = blockBudget();
  return {
    kind: 'octree',
    hierarchy: {
      origin,
      domain,
      levels,
      childMask: (level, patch) => (level === 0 ? rootMask : MASKS[below[level - 1].refinedChildren[patch]]),
    },
    patchesIn: (level, box) => patchesIn(below, level, box),
    sampleShape,
    sampleGroup: (holder) => holder,
    reader(holder, name) {
      const array = holder.requireDataset(name);
      const populations: NodeValues[] = [];
      return (level, patch, population) => {
        const index = population ?? 0;
        populations[index] ??= new NodeValues(array, leadingIndex(array, sampleShape, population), budget);
        if (level === 0) return populations[index].gather(rootNode, 0, 1);
        const { nodes } = below[level - 1];
        if (typeof patch === 'number') return populations[index].gather(nodes, patch * 8, 8);
        const rows = new Uint32Array(8 * patch.length);
        for (let n = 0; n < rows.length; n++) rows[n] = nodes[8 * patch[n >> 3] + (n & 7)];
        return populations[index].gather(rows, 0, rows.length);
      };
    },
  };
}
