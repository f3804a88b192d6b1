import { type CoordinateMapping, toGrid } from '../../amr/geometry/coordinate-mapping';
import type { Bounds } from '../../amr/geometry/coordinates';
import { AXES, type Vec3, vec3 } from '../../amr/vec3';
import type { Distribution } from '../../analysis/distribution';
import { ABSENT, bricksAcross, hasValue, LEAF, paddedOffset, soleState } from '../brick';
import { decode } from '../encoding';
import type { FieldBricks, Volume } from '../volume';

// Samples the bricks around a point, to choose a look. No number that the user reads comes from here.

const SAMPLES = 1000;
/** The innermost samples lie this fraction of the radius from the centre. */
const CORE = 0.01;

function rootIndexOf(mapping: CoordinateMapping, position: Vec3): Vec3 {
  const { axes } = mapping;
  const coordinates = toGrid(mapping, position);
  return vec3((axis) => {
    if (axis >= axes.length) return 0;
    const { faces, facesPerCell } = axes[axis];
    let [low, high] = [0, faces.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (faces[middle] <= coordinates[axis]) low = middle;
      else high = middle;
    }
    return (low + (coordinates[axis] - faces[low]) / (faces[high] - faces[low])) / facesPerCell;
  });
}

/** The layer's texel for the finest cell at a position. */
function texelAt(volume: Volume, layer: FieldBricks, position: Vec3, maxLevel: number): number | undefined {
  const { tree, shape, levels, mapping, corner, dimensions, rootCells, rootCoarsening } = volume;
  const curved = mapping && rootIndexOf(mapping, position);
  const coord = vec3((axis) => {
    if (axis >= dimensions) return 0;
    return curved
      ? curved[axis] / rootCoarsening[axis]
      : (position[axis] - corner[axis]) / levels[0].cellSize[axis];
  });
  if (!AXES.every((axis) => coord[axis] >= 0 && coord[axis] < rootCells[axis])) return undefined;

  let grid = bricksAcross(shape, rootCells);
  let found: number | undefined;
  for (let level = 0, first = 0; first >= 0; level++) {
    const [x, y, z] = vec3((axis) => Math.min(grid[axis] - 1, Math.floor(coord[axis] / shape.cells[axis])));
    const node = tree.children[first + (z * grid[1] + y) * grid[0] + x];
    if (node < 0) break;
    for (const axis of AXES) coord[axis] -= [x, y, z][axis] * shape.cells[axis];
    const cell = vec3((axis) => Math.min(shape.cells[axis] - 1, Math.floor(coord[axis])));
    const { mask, states } = volume.bricks[node];
    const state = mask
      ? mask[(cell[2] * shape.cells[1] + cell[1]) * shape.cells[0] + cell[0]] & 255
      : soleState(states);
    if (state === ABSENT) break;
    if (!hasValue(state)) return undefined;
    found = layer.bricks[node].values[paddedOffset(shape, ...cell)];
    if (state === LEAF || level >= maxLevel) break;
    first = tree.firstChild[node];
    grid = levels[level + 1].ratio;
    for (const axis of AXES) coord[axis] *= grid[axis];
  }
  return found;
}

export interface SampleRegion {
  center: Vec3;
  radius: number;
  within: Bounds;
  maxLevel: number;
}

/** A fixed spiral of points, dense near the centre, so that the result changes smoothly with the view. */
export function sampleAround(
  volume: Volume,
  layer: FieldBricks,
  { center, radius, within, maxLevel }: SampleRegion,
): Distribution {
  const samples: [number, number][] = [];
  for (let n = 0; n < SAMPLES; n++) {
    // More samples lie in the outer parts, which hold the volume.
    const depth = (n + 0.5) / SAMPLES;
    const distance = CORE ** (depth * depth);
    const height = 2 * ((n * 0.7548776662) % 1) - 1;
    const azimuth = 2 * Math.PI * n * 0.569840291;
    const ring = Math.sqrt(1 - height * height);
    const direction = [ring * Math.cos(azimuth), ring * Math.sin(azimuth), height];
    const position = vec3((axis) => center[axis] + radius * distance * direction[axis]);
    if (!AXES.every((axis) => position[axis] >= within.min[axis] && position[axis] <= within.max[axis]))
      continue;
    const texel = texelAt(volume, layer, position, maxLevel + volume.baseLevels);
    if (texel !== undefined) samples.push([decode(layer.encoding, texel), depth * distance ** 3]);
  }
  samples.sort((a, b) => a[0] - b[0]);
  return {
    values: new Float64Array(samples.map(([value]) => value)),
    cells: new Float64Array(samples.length).fill(1),
    volume: new Float64Array(samples.map(([, weight]) => weight)),
  };
}
