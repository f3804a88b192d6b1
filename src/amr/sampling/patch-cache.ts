import { LRUCache } from 'lru-cache';
import { discard, withLentBuffers } from '../../io/read-context';
import { type Box, boxAt, cellCount, coarsen, countedFrom, intersect, refine, shifted } from '../box';
import { indexOf } from '../box-index';
import type { Dataset } from '../dataset';
import type { Values } from '../values';
import type { Vec3 } from '../vec3';
import { MIN_CELLS_FOR_PLANES, readPatch } from './leaf-patches';

/** The stored values of a patch, or of a part of it. */
export interface PatchPart {
  box: Box;
  /** Undefined where the patch lacks the field. The box is then the whole patch's. */
  values: Values | undefined;
}

/**
 * A tile is long in x, along which the values lie side by side in a file, and has at least this many in each
 * plane: as float32, more than a block of the cache of bytes.
 */
const TILE_LENGTH = 1024;
const TILE_PLANE_CELLS = 2 ** 14 + 1;
const IMAGE_TILE: Vec3 = [2048, 256, 1];
const BYTES_OF_AN_ENTRY = 300;

/** The decoded patches of one output that were used last. */
export class PatchCache {
  private readonly parts: LRUCache<string, PatchPart>;

  /**
   * A patch of more than `maxCells` is read in tiles. A cache that `streams` sees gigabytes go by: it keeps copies of its
   * own, so that it can free them at once.
   */
  constructor(
    bytes: number,
    private readonly maxCells: number,
    private readonly streams = false,
  ) {
    this.parts = new LRUCache({
      maxSize: Math.ceil(bytes),
      sizeCalculation: ({ values }) => (values?.byteLength ?? 0) + BYTES_OF_AN_ENTRY,
      dispose: ({ values }) => streams && values && discard(values.buffer),
    });
  }

  /** Keeps a whole patch that the caller has read. */
  offer(level: number, patch: number, field: string, part: PatchPart): void {
    this.parts.set(`${level} ${patch} ${field}`, part);
  }

  clear(): void {
    this.parts.clear();
  }

  /** Parts that together hold all stored cells of `box`. Each is valid until the next. Tiles start at `corner`. */
  *partsIn(dataset: Dataset, field: string, level: number, box: Box, corner: Vec3): Generator<PatchPart> {
    const { boxes } = dataset.levels[level];
    for (const patch of indexOf(boxes).overlapping(box)) {
      const whole = boxAt(boxes, patch);
      // A tree's patches are so small that a cache would cost more than it saves.
      if (dataset.childMask) {
        yield { box: whole, values: readPatch(dataset, level, patch, field) };
        continue;
      }
      const read = (name: string, part: Box): PatchPart => {
        const key = `${level} ${name} ${field}`;
        const found = this.parts.get(key);
        if (found) return found;
        const values = this.streams
          ? withLentBuffers(dataset.buffers, () => readPatch(dataset, level, patch, field, part)?.slice())
          : readPatch(dataset, level, patch, field, part);
        const made = { box: values ? part : whole, values };
        this.parts.set(key, made);
        return made;
      };
      const isTiled = cellCount(whole) > this.maxCells;
      for (const tile of isTiled ? tilesOf(whole, box, corner) : [whole]) {
        const name = isTiled ? `${patch}:${tile.lo}` : `${patch}`;
        const isHeld = this.parts.has(`${level} ${name} ${field}`);
        const plane = isHeld ? undefined : planeOf(tile, intersect(tile, box), isTiled);
        yield plane ? read(`${patch}:${plane.lo}:${plane.hi}`, plane) : read(name, tile);
      }
    }
  }
}

function* tilesOf(patch: Box, wanted: Box, corner: Vec3): Generator<Box> {
  const rows = 32 * Math.ceil(TILE_PLANE_CELLS / 32 / Math.min(TILE_LENGTH, patch.hi[0] - patch.lo[0]));
  const sides: Vec3 = patch.hi[2] - patch.lo[2] === 1 ? IMAGE_TILE : [TILE_LENGTH, rows, 16];
  const { lo, hi } = coarsen(countedFrom(corner, intersect(patch, wanted)), sides);
  for (let z = lo[2]; z < hi[2]; z++)
    for (let y = lo[1]; y < hi[1]; y++)
      for (let x = lo[0]; x < hi[0]; x++)
        yield intersect(patch, shifted(refine({ lo: [x, y, z], hi: [x + 1, y + 1, z + 1] }, sides), corner));
}

/**
 * The plane of a tile that holds the wanted cells, if they are only ghost cells of a neighbour. Bricks are built in
 * rows along x, so the tile itself would be gone from the cache by the time that its own turn comes.
 */
function planeOf(tile: Box, wanted: Box, hasLongRows: boolean): Box | undefined {
  if (cellCount(tile) < MIN_CELLS_FOR_PLANES) return undefined;
  const axis = (hasLongRows ? [2, 1] : [2]).find(
    (each) => wanted.hi[each] - wanted.lo[each] === 1 && tile.hi[each] - tile.lo[each] > 1,
  );
  if (axis === undefined) return undefined;
  return { lo: tile.lo.with(axis, wanted.lo[axis]) as Vec3, hi: tile.hi.with(axis, wanted.hi[axis]) as Vec3 };
}
