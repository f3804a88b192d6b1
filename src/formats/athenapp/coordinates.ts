import type { AxisKind, Curvilinear } from '../../amr/dataset';
import type { Axis } from './axes';
import type { Walls } from './walls';

type System = Omit<Curvilinear, 'wall'>;

const CARTESIAN: System = { name: 'Cartesian', axes: ['length', 'length', 'length'] };
const SPHERICAL: System['axes'] = ['spherical radius', 'polar angle', 'azimuth'];

const FLAT_SPACE = new Map<string, System>([
  ['cartesian', CARTESIAN],
  ['minkowski', CARTESIAN],
  ['cylindrical', { name: 'cylindrical', axes: ['cylindrical radius', 'azimuth', 'length'] }],
  ['spherical_polar', { name: 'spherical', axes: SPHERICAL }],
]);

const CURVED_SPACE = new Map<string, System>([
  ['schwarzschild', { name: 'spherical (Schwarzschild)', axes: SPHERICAL }],
  ['kerr-schild', { name: 'spherical (Kerr-Schild)', axes: SPHERICAL }],
]);

export function curvilinearOf(
  coordinates: string,
  axes: readonly Axis[],
  walls: readonly Walls[],
): Curvilinear | undefined {
  const system = FLAT_SPACE.get(coordinates) ??
    CURVED_SPACE.get(coordinates) ?? { ...CARTESIAN, name: coordinates, unknownShape: true };
  const even = walls.every((axis) => axis.even);
  if (system === CARTESIAN && even) return undefined;
  const kind = (axis: number): AxisKind => (axis < axes.length ? system.axes[axes[axis].index] : 'length');
  return {
    ...system,
    name: even ? system.name : `stretched ${system.name}`,
    axes: [kind(0), kind(1), kind(2)],
    wall: even ? undefined : (axis, rootIndex) => walls[axis]?.at(rootIndex) ?? rootIndex,
  };
}

/** People type π with five or six digits. */
export const isFullTurn = ({ min, max }: Walls): boolean => Math.abs((max - min) / (2 * Math.PI) - 1) <= 1e-5;

export function describeMetric(coordinates: string): string[] {
  if (FLAT_SPACE.has(coordinates)) return [];
  return [`The coordinates are "${coordinates}". The file holds no metric, so cell volumes leave it out.`];
}
