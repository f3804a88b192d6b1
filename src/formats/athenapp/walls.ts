import { beforeFloat32, FLOAT32_PRECISION } from '../../amr/shortest-decimal';
import { damaged } from '../../io/data-error';
import type { Hdf5Group } from '../../io/hdf5/group';
import type { Axis, Mesh } from './axes';

/** A wall within this share of a cell of its even place counts as even. */
const NOISE = 1e-3;

export interface Walls {
  min: number;
  max: number;
  even: boolean;
  /** The position of a wall from its index on level 0, which is fractional on finer levels. */
  at(rootIndex: number): number;
}

/** Visits the stored walls of one block from each row of blocks; the others repeat them. */
function forEachWall(
  root: Hdf5Group,
  { file, byLevel, locations, storedSize }: Mesh,
  { index, cells, ghosts }: Axis,
  visit: (rootIndex: number, position: number, level: number) => void,
): void {
  const faces = root.requireDataset(`x${index + 1}f`);
  if (`${faces.shape}` !== `${locations.length / 3},${storedSize[index] + 1}`) {
    throw damaged(file, `${faces.path} has the shape (${faces.shape}), which does not fit the blocks.`);
  }
  for (const [level, blocks] of byLevel.entries()) {
    const seen = new Set<number>();
    for (const block of blocks) {
      const location = locations[block * 3 + index];
      if (seen.has(location)) continue;
      seen.add(location);
      const row = faces.readRows(block, 1);
      for (let n = 0; n <= cells; n++) visit((location * cells + n) / 2 ** level, row[ghosts + n], level);
    }
  }
}

/** Walls that no block has lie inside a coarser cell, where any rising guess will do. */
function interpolate(indices: Float64Array, positions: Float64Array, index: number): number {
  let [below, above] = [0, indices.length - 1];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (indices[middle] <= index) below = middle;
    else above = middle;
  }
  const share = (index - indices[below]) / (indices[above] - indices[below]);
  return positions[below] * (1 - share) + positions[above] * share;
}

/** The stored faces decide whether an axis is even: a user's own spacing follows no ratio. */
export function readWalls(root: Hdf5Group, mesh: Mesh, axis: Axis): Walls {
  const name = `x${axis.index + 1}`;
  const [min, max] = root.requireNumbers(`RootGridX${axis.index + 1}`).map(beforeFloat32);
  if (!(max > min && Number.isFinite(max - min)))
    throw damaged(mesh.file, `${name} runs from ${min} to ${max}.`);
  const rootCells = axis.rootBlocks * axis.cells;
  const cellSize = (max - min) / rootCells;
  const rounding = 4 * FLOAT32_PRECISION * Math.max(Math.abs(min), Math.abs(max));
  const evenly = (rootIndex: number): number => min + rootIndex * cellSize;

  let even = true;
  const stored = new Map<number, number>();
  forEachWall(root, mesh, axis, (rootIndex, position, level) => {
    stored.set(rootIndex, position);
    even &&= Math.abs(position - evenly(rootIndex)) <= Math.max(rounding, (NOISE * cellSize) / 2 ** level);
  });
  if (even) return { min, max, even, at: evenly };

  const indices = Float64Array.from(stored.keys()).sort();
  const positions = indices.map((index) => stored.get(index) ?? Number.NaN);
  const last = positions.length - 1;
  const slack = Math.max(rounding, NOISE * cellSize);
  const spans = Math.abs(positions[0] - min) <= slack && Math.abs(positions[last] - max) <= slack;
  if (!spans || !positions.every((position, n) => n === 0 || position >= positions[n - 1])) {
    throw damaged(mesh.file, `The cell faces in ${name}f do not rise from ${min} to ${max}.`);
  }
  positions[0] = min;
  positions[last] = max;
  return { min, max, even, at: (rootIndex) => interpolate(indices, positions, rootIndex) };
}
