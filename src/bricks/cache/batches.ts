import { product, vec3 } from '../../amr/vec3';
import { type BrickLayout, type Family, TOP_SPAN } from '../layout';

/** The side of a common patch. The families in such a cube are built together. */
const GROUP_CELLS = 64;
/** A batch takes a few hundredths of a second, and its coordinates fit in an address. */
const BATCH_TEXELS = 1.5e6;
const MAX_FAMILIES = 256;

/**
 * Cuts families into runs of batches. A run is one layer of one level, in the order of its rows, so that a reader's
 * cache still holds the patches beside the next one. Coarse levels come first, and then the most urgent layers.
 */
export function runsOf<Wanted extends Family & { urgency: number }>(
  { shape, levels, dimensions }: BrickLayout,
  families: readonly Wanted[],
): Wanted[][][] {
  const layers = new Map<string, { urgency: number; members: { family: Wanted; group: number[] }[] }>();
  for (const family of families) {
    const span = family.level === 0 ? TOP_SPAN : levels[family.level].ratio;
    const group = vec3((axis) =>
      Math.floor((family.at[axis] * span[axis] * shape.cells[axis]) / GROUP_CELLS),
    );
    const key = `${family.level} ${dimensions === 3 ? group[2] : Math.floor(group[1] / 8)}`;
    const layer = layers.get(key) ?? { urgency: 0, members: [] };
    layer.urgency = Math.max(layer.urgency, family.urgency);
    layer.members.push({ family, group });
    layers.set(key, layer);
  }
  const maxBricks = BATCH_TEXELS / product(shape.padded);
  return [...layers.values()]
    .sort((a, b) => a.members[0].family.level - b.members[0].family.level || b.urgency - a.urgency)
    .map(({ members }) => {
      const batches: Wanted[][] = [];
      let bricks = Number.POSITIVE_INFINITY;
      for (const { family } of members.sort(({ group: a }, { group: b }) => a[1] - b[1] || a[0] - b[0])) {
        if (bricks >= maxBricks || batches[batches.length - 1].length === MAX_FAMILIES) {
          batches.push([]);
          bricks = 0;
        }
        batches[batches.length - 1].push(family);
        bricks += family.count;
      }
      return batches;
    });
}
