import { type Box, packBoxes } from '../../amr/box';
import type { Curvilinear } from '../../amr/dataset';
import { checkCount } from '../../amr/limits';
import { type Vec3, vec3 } from '../../amr/vec3';
import { damaged } from '../../io/data-error';
import type { Hdf5Group } from '../../io/hdf5/group';
import { readFromAxes } from '../reader/stored-boxes';
import { type HyperionGrid, leadingIndex, readColumns } from './grid';

/** Walls within this fraction of a cell of even spacing differ only by rounding, even if stored as float32. */
const ROUNDING = 1e-4;

/** Larger grids are cut into slabs, as one read has to fit in WebAssembly's memory. */
const CELLS_PER_SLAB = 2 ** 24;

const TWO_PI = 2 * Math.PI;
const azimuthOf = (x: number, y: number): number => Math.atan2(y, x) + (y < 0 ? TWO_PI : 0);

export interface WallCoordinates extends Pick<Curvilinear, 'name' | 'axes'> {
  columns: string;
  /** Hyperion gives positions as x, y, z on every grid. */
  cartesian?(low: Vec3, high: Vec3): Curvilinear['cartesian'];
}

export const CARTESIAN: WallCoordinates = {
  name: 'stretched Cartesian',
  axes: ['length', 'length', 'length'],
  columns: 'xyz',
};

export const SPHERICAL: WallCoordinates = {
  name: 'spherical',
  axes: ['spherical radius', 'polar angle', 'azimuth'],
  columns: 'rtp',
  cartesian: (_, [radius]) => ({
    min: vec3(() => -radius),
    max: vec3(() => radius),
    toGrid: ([x, y, z]) => [Math.hypot(x, y, z), Math.atan2(Math.hypot(x, y), z), azimuthOf(x, y)],
  }),
};

export const CYLINDRICAL: WallCoordinates = {
  name: 'cylindrical',
  axes: ['cylindrical radius', 'length', 'azimuth'],
  columns: 'wzp',
  cartesian: ([, bottom], [radius, top]) => ({
    min: [-radius, -radius, bottom],
    max: [radius, radius, top],
    toGrid: ([x, y, z]) => [Math.hypot(x, y), z, azimuthOf(x, y)],
  }),
};

function readWalls(geometry: Hdf5Group, axis: number, column: string): Float64Array {
  const table = geometry.requireDataset(`walls_${axis + 1}`);
  const walls = readColumns(table)(column);
  if (
    walls.length < 2 ||
    !walls.every((face, n) => Number.isFinite(face) && (n === 0 || face > walls[n - 1]))
  ) {
    throw damaged(table.file.name, `${table.path} does not hold two or more increasing walls.`);
  }
  return walls;
}

function slabsOf(file: string, [nx, ny, nz]: Vec3): Box[] {
  const thickness = Math.max(1, Math.floor(CELLS_PER_SLAB / checkCount(file, 'cells in a patch', nx * ny)));
  return Array.from({ length: Math.ceil(nz / thickness) }, (_, slab) => ({
    lo: [0, 0, slab * thickness],
    hi: [nx, ny, Math.min(nz, (slab + 1) * thickness)],
  }));
}

/** A grid of one level whose cell faces, which Hyperion calls walls, are listed per axis. */
export function readWallGrid(geometry: Hdf5Group, coordinates: WallCoordinates): HyperionGrid {
  const { name, axes, columns } = coordinates;
  const walls = [...columns].map((column, axis) => readWalls(geometry, axis, column));
  const cells = vec3((axis) => walls[axis].length - 1);
  const origin = vec3((axis) => walls[axis][0]);
  const end = vec3((axis) => walls[axis][cells[axis]]);
  const cellSize = vec3((axis) => (end[axis] - origin[axis]) / cells[axis]);
  const isEven = (list: Float64Array, axis: number): boolean =>
    list.every((face, n) => Math.abs((face - origin[axis]) / cellSize[axis] - n) <= ROUNDING);
  const plain = coordinates === CARTESIAN && walls.every(isEven);

  const face = (axis: number, index: number): number => {
    const cell = Math.max(0, Math.min(Math.floor(index), cells[axis] - 1));
    const fraction = index - cell;
    return walls[axis][cell] * (1 - fraction) + walls[axis][cell + 1] * fraction;
  };
  const slabs = slabsOf(geometry.file.name, cells);
  const sampleShape = cells.toReversed();
  return {
    kind: plain ? 'Cartesian' : name,
    hierarchy: {
      origin,
      domain: { lo: [0, 0, 0], hi: cells },
      levels: [{ cellSize, ratio: [1, 1, 1], boxes: packBoxes(slabs) }],
      curvilinear: plain ? undefined : { name, axes, face, cartesian: coordinates.cartesian?.(origin, end) },
    },
    periodic: [false, false, axes[2] === 'azimuth' && Math.abs(end[2] - origin[2] - TWO_PI) < 1e-6],
    sampleShape,
    sampleGroup: (holder) => holder,
    reader(holder, quantity) {
      const array = holder.requireDataset(quantity);
      return (_, patch, population, part = slabs[patch as number]) =>
        readFromAxes(array, leadingIndex(array, sampleShape, population), part);
    },
  };
}
