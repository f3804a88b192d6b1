import { type Box, boxSize } from '../../amr/box';
import type { Curvilinear } from '../../amr/dataset';
import { type Vec3, vec3 } from '../../amr/vec3';
import type { ByteSource } from '../../io/byte-source';
import { damaged } from '../../io/data-error';
import { readText } from '../../io/text';
import type { Placement } from './geometry';
import type { Hierarchy } from './hierarchy';

const CARTESIAN = 1;

const GEOMETRIES: Record<number, Curvilinear | undefined> = {
  [CARTESIAN]: { name: 'stretched Cartesian', axes: ['length', 'length', 'length'] },
  2: { name: 'cylindrical', axes: ['cylindrical radius', 'length', 'azimuth'] },
  3: { name: 'polar', axes: ['cylindrical radius', 'azimuth', 'length'] },
  4: { name: 'spherical', axes: ['spherical radius', 'polar angle', 'azimuth'] },
};

export function hasPlutoAttributes({ levels }: Hierarchy): boolean {
  return levels[0].group.number('domBeg1') !== undefined;
}

export function plutoPlacement({ file, dimensions, levels }: Hierarchy): Placement {
  const { group } = levels[0];
  const dx = group.requireNumber('dx');
  const origin = vec3((axis) => (axis < dimensions ? group.requireNumber(`domBeg${axis + 1}`) : 0));
  const cellSize = vec3((axis) =>
    axis < dimensions ? dx * (group.number(`g_x${axis + 1}stretch`) ?? 1) : 1,
  );

  const code = group.number('geometry') ?? CARTESIAN;
  const geometry = GEOMETRIES[code];
  if (!geometry) throw damaged(file, `Its PLUTO geometry is ${code}, not 1, 2, 3 or 4.`);
  if (!group.number('logr'))
    return { origin, cellSize, curvilinear: code === CARTESIAN ? undefined : geometry };

  if (!(origin[0] > 0)) throw damaged(file, `Its logarithmic radius starts at ${origin[0]}.`);
  const wall = (axis: number, index: number): number =>
    axis === 0 ? origin[0] * Math.exp(index * dx) : origin[axis] + index * cellSize[axis];
  return { origin, cellSize, curvilinear: { ...geometry, wall } };
}

/** Old files have their extent only in lines such as `X1-grid 1 -1.0 24 u 1.0`. Undefined if those are another run's. */
export function placementFromIni(ini: ByteSource, domain: Box, dimensions: number): Placement | undefined {
  const text = readText(ini);
  const cells = boxSize(domain);
  const origin: Vec3 = [0, 0, 0];
  const cellSize: Vec3 = [1, 1, 1];
  for (let axis = 0; axis < dimensions; axis++) {
    const line = new RegExp(String.raw`^[ \t]*X${axis + 1}-grid[ \t]+(.*)`, 'm').exec(text)?.[1] ?? '';
    const [pieces, start, count, spacing, end] = line.split(/\s+/);
    if (Number(pieces) !== 1 || Number(count) !== cells[axis] || spacing !== 'u') return undefined;
    cellSize[axis] = (Number(end) - Number(start)) / cells[axis];
    origin[axis] = Number(start) - domain.lo[axis] * cellSize[axis];
  }
  return { origin, cellSize };
}
