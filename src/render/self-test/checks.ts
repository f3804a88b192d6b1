import { boxAt } from '../../amr/box';
import type { Dataset } from '../../amr/dataset';
import { AXES, dot, type Vec3, vec3 } from '../../amr/vec3';
import { decode } from '../../bricks/encoding';
import { AXIS_VIEWS, pointOnRay } from '../../view/camera/camera';
import type { View } from '../../view/view';
import { columnUnit, TEXEL_GAIN } from '../frame/scale-terms';
import { type Frame, layersOf } from '../frame/scene';
import { nestedCubes } from './nested-cubes';

const SIDE = 16;
const LEVELS = 25;
const cellOn = (level: number): number => 2 ** -level / SIDE;
const FINEST = cellOn(LEVELS - 1);
/** Its parts add up to 1, so an error in the linear field is a distance. */
const SLOPE: Vec3 = [0.5, 0.3, 0.2];
const DEPTH = 1.5;

/** In `doubling`, every level adds as much as any other to a column through the middle. */
export function checkedHierarchy(): Dataset {
  return nestedCubes(SIDE, LEVELS, {
    linear: (x, y, z) => dot(SLOPE, [x, y, z]),
    doubling: (_x, _y, _z, level) => 2 ** level,
  });
}

/** What the shader gave for a pixel, and the closed forms along its ray. */
interface Pixel {
  /** A slice's value, or a projection's column. */
  value: number;
  /** The mode's NUMBERS. */
  numbers: Float32Array;
  /** Where the ray meets the plane of the view's centre. */
  point: Vec3;
  /** The ray's length in each level's patch, in view widths. */
  chords: number[];
}

export interface Check {
  name: string;
  field: 'linear' | 'doubling';
  view: Partial<View>;
  error(pixel: Pixel, view: View): number;
  bound: number;
  unit: string;
}

const sum = (terms: number[]): number => terms.reduce((total, term) => total + term, 0);
const inCells = (cell: number, position: Vec3): Vec3 => vec3((axis) => cell * position[axis]);
/** No ray or pixel of these views lies in a cell's face, where either side would be right. */
const OVERVIEW = { center: inCells(1, [0.013, -0.007, 0.021]), azimuth: -53, elevation: 24 };
const DEEP = { ...OVERVIEW, center: inCells(FINEST, [0.37, -0.21, 0.13]), width: 5 * FINEST };

export const CHECKS: readonly Check[] = [
  {
    name: `A column through ${LEVELS} levels`,
    field: 'doubling',
    view: { ...DEEP, mode: 'projection', orthographic: true, interpolation: 'nearest' },
    error: ({ value, chords }, { width }) =>
      value / (width * sum(chords.map((chord, level) => 2 ** level * (chord - (chords[level + 1] ?? 0))))) -
      1,
    bound: 1e-3,
    unit: 'of the column',
  },
  {
    name: 'Every point drawn by one level',
    field: 'doubling',
    view: { ...OVERVIEW, mode: 'projection', width: 0.8 },
    // A point on level n lies in n + 1 patches.
    error: ({ numbers: [, length, levels], chords }) =>
      Math.max(Math.abs(length - chords[0]), Math.abs(length + levels - sum(chords))),
    bound: 1e-3,
    unit: 'view widths',
  },
  {
    name: 'Absorption by an even gas',
    field: 'doubling',
    view: { ...OVERVIEW, width: 0.8, opacity: [{ at: 0, opacity: 1 }], contrast: 0, density: DEPTH },
    error: ({ numbers: [through], chords }, { width }) => through - Math.exp(-DEPTH * width * chords[0]),
    bound: 1e-3,
    unit: 'of the light',
  },
  {
    name: 'No step between levels',
    field: 'linear',
    view: { ...OVERVIEW, mode: 'slice', width: 0.6 },
    error: ({ value, point }) => (value - dot(SLOPE, point)) / cellOn(4),
    bound: 1e-2,
    unit: 'cells of level 4',
  },
  {
    name: `A zoom to level ${LEVELS - 1}`,
    field: 'linear',
    view: { ...DEEP, mode: 'slice' },
    error: ({ value, point }) => (value - dot(SLOPE, point)) / FINEST,
    bound: 1e-3,
    unit: 'cells',
  },
  {
    name: 'Filtering of floats',
    field: 'linear',
    view: {
      ...DEEP,
      ...AXIS_VIEWS.z,
      mode: 'projection',
      orthographic: true,
      clipMin: inCells(FINEST, [-4, -4, -1]),
      clipMax: inCells(FINEST, [4, 4, 1]),
    },
    error: ({ value, point: [x, y] }) => (value / (2 * FINEST) - dot(SLOPE, [x, y, 0])) / FINEST,
    // GPUs have weights of 8 bits, and may round them down.
    bound: 2 ** -7,
    unit: 'cells',
  },
];

function chordsOf({ levels }: Dataset, point: Vec3, direction: Vec3): number[] {
  return levels.map(({ boxes, cellSize }) => {
    const { lo, hi } = boxAt(boxes, 0);
    const [toLow, toHigh] = [lo, hi].map((corner) =>
      vec3((axis) => (corner[axis] * cellSize[axis] - point[axis]) / direction[axis]),
    );
    const entry = Math.max(...AXES.map((axis) => Math.min(toLow[axis], toHigh[axis])));
    return Math.max(0, Math.min(...AXES.map((axis) => Math.max(toLow[axis], toHigh[axis]))) - entry);
  });
}

/** The check's largest error over the pixels of a square frame. It is NaN if any pixel is. */
export function largestError(check: Check, dataset: Dataset, frame: Frame, all: Float32Array): number {
  const { view, space, width: side } = frame;
  const { encoding } = layersOf(frame.scene, 'field')[0].volume;
  let largest = 0;
  for (let n = 0; n < side * side; n++) {
    const [x, y] = [n % side, Math.floor(n / side)].map((index) => (index + 0.5) / side - 0.5);
    const [point, ahead] = [0, 1].map((distance) => pointOnRay(view, space, [x, y], distance));
    const direction = vec3((axis) => ahead[axis] - point[axis]);
    const numbers = all.subarray(4 * n, 4 * n + 4);
    const value =
      view.mode === 'slice'
        ? decode(encoding, numbers[0] / TEXEL_GAIN)
        : numbers[0] * columnUnit(view, encoding);
    const error = check.error({ value, numbers, point, chords: chordsOf(dataset, point, direction) }, view);
    largest = Math.max(largest, Math.abs(error));
  }
  return largest;
}
