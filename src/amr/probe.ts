import { boxAt, offsetIn } from './box';
import { indexOf } from './box-index';
import { cellAt, domainBounds, ratioBetween } from './coordinates';
import type { Dataset } from './dataset';
import { readPatch } from './leaf-patches';
import { AXES, type Vec3, vec3 } from './vec3';

export interface Probe {
  level: number;
  patch: number;
  /** Null where no level has the field. */
  values: Record<string, number | null>;
  /** For fields that the finest patch lacks: the level whose value stands in. */
  coarser: Record<string, number>;
}

/** The domain's walls are computed, so a position typed as the wall itself may miss it by rounding. */
const WALL_SLACK = 4 * Number.EPSILON;

function isInside(dataset: Dataset, position: Vec3): boolean {
  const { min, max } = domainBounds(dataset);
  return AXES.every((axis) => {
    const slack = WALL_SLACK * Math.max(Math.abs(min[axis]), Math.abs(max[axis]));
    return (
      axis >= dataset.dimensions ||
      (position[axis] >= min[axis] - slack && position[axis] <= max[axis] + slack)
    );
  });
}

/** The stored values of the finest cell at a position, or undefined where there is no cell. */
export function probe(dataset: Dataset, at: Vec3): Probe | undefined {
  const position = dataset.curvilinear?.cartesian?.toGrid(at) ?? at;
  if (!isInside(dataset, position)) return undefined;
  // Levels round a shared wall differently, so one level decides the side for all.
  const finest = dataset.levels.length - 1;
  const finestCell = cellAt(dataset, finest, position);
  const cells = dataset.levels
    .flatMap(({ boxes }, level) => {
      const ratio = ratioBetween(dataset, level, finest);
      const cell = vec3((axis) => Math.floor(finestCell[axis] / ratio[axis]));
      return indexOf(boxes)
        .overlapping({ lo: cell, hi: vec3((axis) => cell[axis] + 1) })
        .map((patch) => ({ level, patch, offset: offsetIn(boxAt(boxes, patch), ...cell) }));
    })
    .reverse();
  if (cells.length === 0) return undefined;

  const found = dataset.fields.map(({ name }) => {
    for (const { level, patch, offset } of cells) {
      const values = readPatch(dataset, level, patch, name);
      if (values) return { name, level, value: values[offset] };
    }
    return { name, level: cells[0].level, value: null };
  });
  return {
    level: cells[0].level,
    patch: cells[0].patch,
    values: Object.fromEntries(found.map(({ name, value }) => [name, value])),
    coarser: Object.fromEntries(
      found.filter(({ level }) => level !== cells[0].level).map(({ name, level }) => [name, level]),
    ),
  };
}
