import type { Vec3 } from '../../amr/vec3';
import { ABSENT, COVERED, isMixed, SHARED, VOID } from '../brick';
import type { Volume } from '../volume';

// What a ray does in a brick. The shader gets these bits as defines.
export const DRAW = 1;
export const DESCEND = 2;
export const USE_MASK = 4;
/** The brick's level is not hidden, though rays may skip the brick as transparent. */
export const SHOWN = 8;
/** The two bits from here on hold the longest step that a ray may take, in half cells. */
export const STEP_SHIFT = 4;

export interface Selector {
  minLevel: number;
  maxLevel: number;
  /** The longest step, of 1 to 3 half cells, through texels from `low` to `high`; 0 if none of them can be seen. */
  longestStep(low: number, high: number, level: number): number;
  /** Points are looked up in transparent bricks too: for a slice, or a surface's gradient. */
  samplesTransparent: boolean;
  /** The smallest cell worth drawing in a box, which is given from the domain's corner. */
  smallestCell(low: Vec3, high: Vec3): number;
}

const HAS_FINER = (1 << COVERED) | (1 << SHARED);
const HAS_GAPS = (1 << ABSENT) | (1 << VOID);

/** Which bricks a view needs: bits for each brick. Those below a brick without DESCEND are never reached. */
export function selectBricks({ tree, levels, shape }: Volume, selector: Selector): Uint8Array {
  const { minLevel, maxLevel } = selector;
  const flags = new Uint8Array(tree.level.length);
  const visibleBelow = new Uint8Array(flags.length);
  const low: Vec3 = [0, 0, 0];
  const high: Vec3 = [0, 0, 0];

  for (let node = flags.length - 1; node >= 0; node--) {
    const level = tree.level[node];
    if (level > maxLevel) continue;
    const step =
      level < minLevel ? 0 : selector.longestStep(tree.range[2 * node], tree.range[2 * node + 1], level);
    const visible = step > 0;
    let descend =
      level < maxLevel &&
      tree.firstChild[node] >= 0 &&
      (tree.states[node] & HAS_FINER) !== 0 &&
      (visible || selector.samplesTransparent || visibleBelow[node] === 1);
    if (descend) {
      for (let axis = 0; axis < 3; axis++) {
        const side = shape.cells[axis] * levels[level].cellSize[axis];
        low[axis] = tree.at[3 * node + axis] * side;
        high[axis] = low[axis] + side;
      }
      // A hidden level cannot stand in for a finer one, so rays go on down as far as float32 allows.
      const leeway = level < minLevel ? 2 ** -5 : 1;
      descend = longestSide(levels[level].cellSize, shape.ghost) > leeway * selector.smallestCell(low, high);
    }
    const useMask = isMixed(tree.states[node]) && (descend || (tree.states[node] & HAS_GAPS) !== 0);
    flags[node] =
      (visible ? DRAW : 0) |
      (descend ? DESCEND : 0) |
      (useMask ? USE_MASK : 0) |
      (level >= minLevel ? SHOWN : 0) |
      (step << STEP_SHIFT);
    if (level > 0 && (visible || descend)) visibleBelow[tree.parent[node]] = 1;
  }
  return flags;
}

function longestSide(cellSize: Vec3, isRealAxis: Vec3): number {
  return Math.max(cellSize[0], cellSize[1] * isRealAxis[1], cellSize[2] * isRealAxis[2]);
}
