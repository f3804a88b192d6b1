import type { Bounds } from '../../amr/geometry/coordinates';
import { AXES, type Vec3, vec3 } from '../../amr/vec3';
import { ABSENT, bricksAcross, VOID } from '../brick';
import type { Volume } from '../volume';

export interface Occluders {
  /** The least extinction, per length, anywhere in a node's brick. */
  extinctionOf(node: number): number;
  /** Only gas in here is drawn. */
  clip: Bounds;
  /** The eye's position, or for parallel rays the direction towards it. */
  eye: { at: Vec3 } | { direction: Vec3 };
  /** Behind this optical depth, nothing can show. */
  opaqueDepth: number;
}

const HAS_HOLES = (1 << ABSENT) | (1 << VOID);
const MAX_STEPS = 64;

/**
 * Returns a test of whether a brick of a level lies behind opaque gas, or undefined if no gas is dense enough. It follows
 * the rays from the corners through bricks that are at least as large, and counts each at its most transparent.
 */
export function occlusionTest(
  { tree, levels, shape, corner }: Volume,
  { extinctionOf, clip, eye, opaqueDepth }: Occluders,
): ((low: Vec3, high: Vec3, level: number) => boolean) | undefined {
  const extinctions = Float64Array.from(tree.states, (states, node) =>
    states & HAS_HOLES ? 0 : extinctionOf(node),
  );
  const diagonal = Math.hypot(...vec3((axis) => clip.max[axis] - clip.min[axis]));
  if (!extinctions.some((extinction) => extinction * diagonal > opaqueDepth)) return undefined;
  const topGrid = bricksAcross(shape, levels[0].cells);
  const sides = levels.map(({ cellSize }) => vec3((axis) => cellSize[axis] * shape.cells[axis]));

  /** The finest resident brick at a point, up to that level, unless it has holes. */
  function nodeAt(point: Vec3, maxLevel: number): number {
    let found = -1;
    for (let level = 0, first = 0; level <= maxLevel && first >= 0; level++) {
      const grid = level === 0 ? topGrid : levels[level].ratio;
      const [x, y, z] = vec3(
        (axis) => Math.floor((point[axis] - corner[axis]) / sides[level][axis]) % grid[axis],
      );
      const node = tree.children[first + (z * grid[1] + y) * grid[0] + x];
      if (!(node >= 0) || tree.states[node] & HAS_HOLES) break;
      [found, first] = [node, tree.firstChild[node]];
    }
    return found;
  }

  function isHidden(start: Vec3, level: number): boolean {
    const toEye = 'at' in eye ? vec3((axis) => eye.at[axis] - start[axis]) : eye.direction;
    const length = Math.hypot(...toEye);
    const direction = vec3((axis) => toEye[axis] / length);
    const exitOf = (low: Vec3, high: Vec3): number =>
      Math.min(
        ...AXES.map((axis) =>
          direction[axis] === 0
            ? Infinity
            : ((direction[axis] > 0 ? high : low)[axis] - start[axis]) / direction[axis],
        ),
      );
    const end = Math.min('at' in eye ? length : Infinity, exitOf(clip.min, clip.max));
    const nudge = 1e-6 * sides[level][0];
    // The brick must not hide itself.
    let [t, depth] = [Math.hypot(...sides[level]), 0];
    for (let step = 0; step < MAX_STEPS && t < end && depth < opaqueDepth; step++) {
      const point = vec3((axis) => start[axis] + (t + nudge) * direction[axis]);
      const node = nodeAt(point, level);
      if (node < 0) return false;
      // Finer bricks may lie beside the point, so the step ends with the place of one of them.
      const side = sides[Math.min(level, tree.level[node] + Number(tree.firstChild[node] >= 0))];
      const low = vec3(
        (axis) => corner[axis] + Math.floor((point[axis] - corner[axis]) / side[axis]) * side[axis],
      );
      const exit = Math.min(
        end,
        Math.max(
          t + nudge,
          exitOf(
            low,
            vec3((axis) => low[axis] + side[axis]),
          ),
        ),
      );
      depth += extinctions[node] * (exit - t);
      t = exit;
    }
    return depth >= opaqueDepth;
  }

  return (low, high, level) => {
    for (let n = 0; n < 8; n++) {
      const point = vec3((axis) =>
        Math.max(clip.min[axis], Math.min(clip.max[axis], ((n >> axis) & 1 ? high : low)[axis])),
      );
      if (!isHidden(point, level)) return false;
    }
    return true;
  };
}
