import { groupByLevel, levelsOfBlocks } from '../../amr/block-levels';
import type { Dataset } from '../../amr/dataset';
import { checkCount } from '../../amr/limits';
import { stripGhostCells } from '../../amr/patch-values';
import { beforeFloat32 } from '../../amr/shortest-decimal';
import { AXES, AXIS_NAMES, padded, product, type Vec3, vec3 } from '../../amr/vec3';
import { DataError, damaged } from '../../io/data-error';
import type { Hdf5Group } from '../../io/hdf5/group';
import { type Axis, checkFilled, keptAxes, type Mesh } from './axes';
import { curvilinearOf, describeMetric, isFullTurn } from './coordinates';
import { readVariables } from './variables';
import { readWalls } from './walls';

function readSize(root: Hdf5Group, attribute: string): Vec3 {
  const size = root.requireNumbers(attribute);
  if (size.length === 3 && size.every((cells) => Number.isInteger(cells) && cells > 0))
    return padded(size, 1);
  throw damaged(root.file.name, `${attribute} is ${size.join(' x ')}.`);
}

function readMesh(root: Hdf5Group): Mesh {
  const file = root.file.name;
  const count = checkCount(file, 'patches', root.requireNumber('NumMeshBlocks'));
  const storedSize = readSize(root, 'MeshBlockSize');
  checkCount(file, 'cells in a patch', product(storedSize));
  const [levels, locations] = [root.requireDataset('Levels'), root.requireDataset('LogicalLocations')];
  if (count === 0 || levels.length !== count || locations.length !== count * 3) {
    const listed = `${levels.length} levels and ${locations.length / 3} locations`;
    throw damaged(file, `It claims ${count} blocks and lists ${listed}.`);
  }
  const rootSize = readSize(root, 'RootGridSize');
  return {
    file,
    rootSize,
    storedSize,
    byLevel: groupByLevel(file, levels.read()),
    locations: locations.read(),
  };
}

function describeReductions({ rootSize }: Mesh, axes: readonly Axis[]): string[] {
  const notes = axes
    .filter(({ summed }) => summed)
    .map(({ index }) => `Each block was summed along x${index + 1} and is shown one cell thick.`);
  const dropped = AXES.filter((index) => rootSize[index] > 1 && !axes.some((axis) => axis.index === index));
  if (dropped.length > 0) {
    const along = dropped.map((index) => `x${index + 1}`).join(' and ');
    const kept = axes.map(({ index }, axis) => `${AXIS_NAMES[axis]} is x${index + 1}`).join(' and ');
    notes.push(`This is a slice or sum across ${along}: here ${kept}.`);
  }
  return notes;
}

export function readDataset(root: Hdf5Group): Dataset {
  const mesh = readMesh(root);
  const { file, byLevel, locations } = mesh;
  const axes = keptAxes(mesh);
  const dimensions = axes.length;
  if (dimensions === 0)
    throw new DataError(file, 'It is reduced to a single cell.', 'Open an output with a grid.');
  checkFilled(mesh, axes);
  const variables = readVariables(root, mesh);
  const walls = axes.map((axis) => readWalls(root, mesh, axis));

  // A dropped axis has one value, so leaving it out does not change the order of the values.
  const cells = vec3((axis) => axes[axis]?.cells ?? 1);
  const ghosts = vec3((axis) => axes[axis]?.ghosts ?? 0);
  const stored = vec3((axis) => cells[axis] + 2 * ghosts[axis]);
  const positions = new Float64Array(locations.length);
  for (const [axis, { index }] of axes.entries()) {
    for (let at = 0; at < positions.length; at += 3) positions[at + axis] = locations[at + index];
  }
  const rootCells = vec3((axis) => (axes[axis]?.rootBlocks ?? 1) * cells[axis]);
  const rootCellSize = vec3((axis) =>
    walls[axis] ? (walls[axis].max - walls[axis].min) / rootCells[axis] : 1,
  );

  const coordinates = root.string('Coordinates') ?? 'cartesian';
  const curvilinear = curvilinearOf(coordinates, axes, walls);
  const wraps = (axis: number): boolean => curvilinear?.axes[axis] === 'azimuth' && isFullTurn(walls[axis]);
  const time = root.number('Time');
  const notes = [...describeReductions(mesh, axes), ...describeMetric(coordinates)];
  if ([...variables.values()].some(({ array }) => !array.isFloat)) {
    notes.push('The values are whole numbers, scaled to a range that the file does not record.');
  }
  return {
    name: file,
    format: 'Athena++',
    dimensions,
    origin: vec3((axis) => walls[axis]?.min ?? 0),
    domain: { lo: [0, 0, 0], hi: rootCells },
    levels: levelsOfBlocks({ dimensions, cells, byLevel, positions }, rootCellSize),
    leavesOnly: true,
    periodic: [wraps(0), wraps(1), wraps(2)],
    curvilinear,
    fields: [...variables.keys()].map((name) => ({ name })),
    time: time === undefined ? undefined : beforeFloat32(time),
    particles: [],
    attributes: root.attributes(),
    notes,
    readPatch(level, patch, field) {
      const variable = variables.get(field);
      const values = variable?.array.readRows(byLevel[level][patch], 1, [variable.index]);
      return values && stripGhostCells(values, stored, ghosts, cells);
    },
  };
}
