import { boxAt, boxCount, boxSize, cellCount } from '../../amr/box';
import { AXES, AXIS_NAMES } from '../../amr/vec3';
import { DataError } from '../../io/data-error';
import { cellsOn } from '../grid-writing';
import { int64, real, text } from '../hdf5/stored';
import type { Hdf5Writer } from '../hdf5/writer';
import type { Subset } from '../subset';
import { GeometryId } from './geometry-id';
import type { Placement } from './placement';
import { type CgsReader, quantitiesOf } from './quantities';

/** Their names have five digits. */
const MOST_GRIDS = 99_999;

export const numbered = (prefix: string, index: number): string =>
  `${prefix}_${String(index + 1).padStart(5, '0')}`;

export function checkAmr({ name, domain, levels, firstLevel }: Subset): void {
  if (cellsOn(levels[0]) < cellCount(domain)) {
    const problem =
      'Its coarsest level does not fill the domain, and Hyperion cannot follow light across the gaps.';
    throw new DataError(name, problem, 'Choose a region that has cells throughout.');
  }
  const crowded = levels.findIndex(({ boxes }) => boxCount(boxes) > MOST_GRIDS);
  if (crowded < 0) return;
  const problem = `Level ${firstLevel + crowded} has more patches than the 99,999 that Hyperion reads.`;
  throw new DataError(name, problem, 'Choose a smaller region or fewer levels.');
}

export function writeAmr(hdf5: Hdf5Writer, grid: Subset, { wall }: Placement, read: CgsReader): void {
  const id = new GeometryId();
  const quantities = quantitiesOf(grid);
  for (const [level, { boxes }] of grid.levels.entries()) {
    const levelName = numbered('level', level);
    hdf5.group(`/Grid/Geometry/${levelName}`, { ngrids: int64(boxCount(boxes)) });
    hdf5.group(`/Grid/Quantities/${levelName}`);
    for (let patch = 0; patch < boxCount(boxes); patch++) {
      const path = `${levelName}/${numbered('grid', patch)}`;
      const box = boxAt(boxes, patch);
      const cells = boxSize(box);
      const walls = AXES.flatMap((axis): [string, number][] => [
        [`${AXIS_NAMES[axis]}min`, wall(level, axis, box.lo[axis])],
        [`${AXIS_NAMES[axis]}max`, wall(level, axis, box.hi[axis])],
      ]);
      id.add(walls.map(([, position]) => position)).add(cells.map(BigInt));
      hdf5.group(`/Grid/Geometry/${path}`, {
        ...Object.fromEntries(walls.map(([name, position]) => [name, real(position)])),
        ...Object.fromEntries(cells.map((count, axis) => [`n${axis + 1}`, int64(count)])),
      });
      hdf5.group(`/Grid/Quantities/${path}`);
      for (const { name, fields, hasPopulations } of quantities) {
        const shape = [...(hasPopulations ? [fields.length] : []), ...cells.toReversed()];
        hdf5.reals(
          `/Grid/Quantities/${path}/${name}`,
          shape,
          fields.map((field) => read(level, patch, field)),
        );
      }
    }
  }
  hdf5.attributes('/Grid/Geometry', {
    grid_type: text('amr'),
    nlevels: int64(grid.levels.length),
    geometry: text(id.hex()),
  });
}
