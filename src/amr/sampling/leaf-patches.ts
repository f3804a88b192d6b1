import { damaged } from '../../io/data-error';
import { withLentBuffers } from '../../io/read-context';
import { type Box, boxAt, boxCount, cellCount } from '../box';
import type { Dataset } from '../dataset';
import { childMask } from '../hierarchy/child-mask';
import { continuesPatch, isLarge, levelInTiles, slabShape, slabsOf, type TileShape } from '../tiling';
import type { Values } from '../values';
import { cutOut, valuesLike } from '../values';

/** A patch, or one slab of a large one. */
export interface LeafPatch {
  level: number;
  patch: number;
  box: Box;
  /** Undefined where the patch lacks the field. */
  values: Values | undefined;
  /** 1 for the cells that no finer value of this field hides. */
  mask: Uint8Array;
  /** Whether an earlier slab of the same patch was already yielded. */
  isContinued?: boolean;
}

/** From this size on, one plane of a patch is much cheaper to read than all of it. */
export const MIN_CELLS_FOR_PLANES = 2 ** 15;

/** The one way to read a patch, or a `part` of it in the level's indices: it makes sure that the values fit the box. */
export function readPatch(
  dataset: Dataset,
  level: number,
  patch: number,
  field: string,
  part?: Box,
): Values | undefined {
  const box = boxAt(dataset.levels[level].boxes, patch);
  const wanted = part ?? box;
  if (isLarge(wanted))
    return joinSlabs(dataset, wanted, (slab) => readPatch(dataset, level, patch, field, slab));
  const cells = cellCount(box);
  const isWhole = !part || cellCount(part) === cells;
  const values = dataset.readPatch(level, patch, field, isWhole ? undefined : part);
  if (!values || values.length === cellCount(wanted)) return values;
  if (values.length === cells) return cutOut(values, box, wanted);
  const counts = `${values.length} values of ${field} for ${cellCount(wanted)} cells`;
  throw damaged(dataset.name, `Level ${level}, patch ${patch} holds ${counts}.`);
}

/** Reads a large box slab by slab, to bound the reader's memory. */
function joinSlabs(
  { buffers }: Dataset,
  box: Box,
  read: (slab: Box) => Values | undefined,
): Values | undefined {
  let whole: Values | undefined;
  let filled = 0;
  const add = (values: Values | undefined): boolean => {
    if (!values) return false;
    whole ??= valuesLike(values, cellCount(box));
    if (values.BYTES_PER_ELEMENT > whole.BYTES_PER_ELEMENT) whole = new Float64Array(whole);
    whole.set(values, filled);
    filled += values.length;
    return true;
  };
  return slabsOf(box).every((slab) => withLentBuffers(buffers, () => add(read(slab)))) ? whole : undefined;
}

/**
 * The dataset with tiles in place of its large patches, for work that holds a patch at a time. Its patch numbers
 * are not the file's, so users must not see them.
 */
export function inTiles<Whole extends Dataset>(dataset: Whole, shape: TileShape = slabShape()): Whole {
  const levels = dataset.levels.map((level) => levelInTiles(level, shape));
  if (levels.every((level, n) => level === dataset.levels[n])) return dataset;
  return {
    ...dataset,
    levels,
    childMask: undefined,
    readPatch(level, tile, field, part = boxAt(levels[level].boxes, tile)) {
      const patch = levels[level] === dataset.levels[level] ? tile : (levels[level].cutFrom?.[tile] ?? tile);
      return readPatch(dataset, level, patch, field, part);
    },
  };
}

/** Reads a field patch by patch, finest level first, so that a coarser level can stand in for a patch that lacks it. */
export function* leafPatches(
  whole: Dataset,
  field: string,
  wanted: (level: number, box: Box, patch: number) => boolean = () => true,
): Generator<LeafPatch> {
  const dataset = inTiles(whole);
  const lacking = dataset.levels.map(() => new Set<number>());
  const present = (level: number, tile: number): boolean => !lacking[level].has(tile);
  for (let level = dataset.levels.length - 1; level >= 0; level--) {
    const tiles = dataset.levels[level];
    const numbers = tiles === whole.levels[level] ? undefined : tiles.cutFrom;
    const filter = lacking.some((patches) => patches.size > 0) ? present : undefined;
    for (let tile = 0; tile < boxCount(tiles.boxes); tile++) {
      const [box, patch] = [boxAt(tiles.boxes, tile), numbers?.[tile] ?? tile];
      if (!wanted(level, box, patch)) continue;
      const values = readPatch(dataset, level, tile, field);
      if (!values) lacking[level].add(tile);
      const mask = childMask(dataset, level, tile, filter);
      yield { level, patch, box, values, mask, isContinued: continuesPatch(tiles, tile) };
    }
  }
}

/** Cells inside an embedded boundary hold placeholders, which become NaN, except in the field that marks them. */
export function withoutSolid(dataset: Dataset): Dataset {
  const { solidWhereZero } = dataset;
  if (!solidWhereZero) return dataset;
  return {
    ...dataset,
    readPatch(level, patch, field, part) {
      const values = readPatch(dataset, level, patch, field, part);
      const open =
        field === solidWhereZero ? undefined : readPatch(dataset, level, patch, solidWhereZero, part);
      return values && open ? values.map((value, n) => (open[n] === 0 ? Number.NaN : value)) : values;
    },
  };
}
