import { boundingBox } from '../../amr/box';
import { type PatchEdges, snapToLattice } from '../../amr/hierarchy/lattice';
import { checkCount } from '../../amr/limits';
import { AXES, AXIS_NAMES, product, vec3 } from '../../amr/vec3';
import { damaged } from '../../io/data-error';
import type { Hdf5Group } from '../../io/hdf5/group';
import { cellsWanted, readFromAxes } from '../reader/stored-boxes';
import { type HyperionGrid, leadingIndex, numberedName } from './grid';

function readEdges(grid: Hdf5Group): PatchEdges {
  const { name: file } = grid.file;
  const min = vec3((axis) => grid.requireNumber(`${AXIS_NAMES[axis]}min`));
  const max = vec3((axis) => grid.requireNumber(`${AXIS_NAMES[axis]}max`));
  const cells = vec3((axis) => grid.requireNumber(`n${axis + 1}`));
  if (!AXES.every((axis) => Number.isInteger(cells[axis]) && cells[axis] > 0 && max[axis] > min[axis])) {
    throw damaged(file, `${grid.path} has ${cells.join(' x ')} cells from (${min}) to (${max}).`);
  }
  checkCount(file, 'cells in a patch', product(cells));
  return { min, max, cells };
}

function readLevels(geometry: Hdf5Group): PatchEdges[][] {
  const { name: file } = geometry.file;
  const length = checkCount(file, 'levels', geometry.requireNumber('nlevels'));
  const levels = Array.from({ length }, (_, level) => {
    const group = geometry.requireGroup(numberedName('level', level));
    const count = checkCount(file, 'patches', group.requireNumber('ngrids'));
    const patches: PatchEdges[] = [];
    while (patches.length < count)
      patches.push(readEdges(group.requireGroup(numberedName('grid', patches.length))));
    return patches;
  });
  while (levels.at(-1)?.length === 0) levels.pop();
  if (!levels[0]?.length) throw damaged(file, 'Its coarsest level has no grids.');
  return levels;
}

const patchPath = (level: number, patch: number): string =>
  `${numberedName('level', level)}/${numberedName('grid', patch)}`;

export function readAmrGrid(geometry: Hdf5Group): HyperionGrid {
  const edges = readLevels(geometry);
  const [first] = edges[0];
  const origin = vec3((axis) =>
    edges[0].reduce((least, { min }) => Math.min(least, min[axis]), first.min[axis]),
  );
  const rootCellSize = vec3((axis) => (first.max[axis] - first.min[axis]) / first.cells[axis]);
  const levels = snapToLattice(
    geometry.file.name,
    { origin, rootCellSize, precision: Number.EPSILON },
    edges,
  );

  return {
    kind: 'AMR',
    hierarchy: { origin, domain: boundingBox(levels[0].boxes), levels },
    sampleShape: first.cells.toReversed(),
    sampleGroup: (holder) => holder.group(patchPath(0, 0)),
    reader: (holder, name) => (level, patches, population, part) => {
      const patch = patches as number;
      const array = holder.dataset(`${patchPath(level, patch)}/${name}`);
      if (!array) return undefined;
      const shape = edges[level][patch].cells.toReversed();
      const leading = leadingIndex(array, shape, population);
      return readFromAxes(array, leading, cellsWanted(levels[level], patch, part));
    },
  };
}
