import { type CoordinateMapping, toGrid } from '../../amr/geometry/coordinate-mapping';
import { crossingsOf } from '../../amr/geometry/face-crossings';
import type { Vec3 } from '../../amr/vec3';
import type { BrickCursor } from './brick-cursor';
import type { Ray } from './ray';

/** Is called with the segment of the ray that lies in the brick's current cell. */
export type Visit = (from: number, to: number) => void;

function exitOn(brick: BrickCursor, { origin, direction }: Ray, axis: number): number {
  const step = direction[axis];
  if (step === 0) return Number.POSITIVE_INFINITY;
  return (brick.faces[axis][brick.cell[axis] + (step > 0 ? 1 : 0)] - origin[axis]) / step;
}

/** Walks a Cartesian brick cell by cell (DDA). The ray must already be clipped to the brick. */
export function walkBoxes(brick: BrickCursor, ray: Ray, visit: Visit): void {
  const { origin, direction, end } = ray;
  const { cell, exits, faces } = brick;
  let from = ray.start;
  for (let axis = 0; axis < 3; axis++) {
    const step = direction[axis];
    if (step === 0 && !brick.holdsOn(axis, origin[axis])) return;
    // The bounds reach a little beyond the domain, which must not add to a length.
    if (step !== 0)
      from = Math.max(from, (faces[axis][step > 0 ? 0 : faces[axis].length - 1] - origin[axis]) / step);
  }
  brick.moveTo(ray.at(from));
  for (let axis = 0; axis < 3; axis++) exits[axis] = exitOn(brick, ray, axis);
  while (from < end) {
    const axis = exits[0] <= exits[1] && exits[0] <= exits[2] ? 0 : exits[1] <= exits[2] ? 1 : 2;
    const to = Math.min(exits[axis], end);
    if (to > from) {
      visit(from, to);
      from = to;
    }
    cell[axis] += direction[axis] > 0 ? 1 : -1;
    if (cell[axis] < 0 || cell[axis] > faces[axis].length - 2) return;
    exits[axis] = exitOn(brick, ray, axis);
  }
}

/** Walks a curved brick, intersecting each cell's spheres, cylinders, cones and planes exactly. */
export function walkCurved(brick: BrickCursor, ray: Ray, visit: Visit): void {
  const { start, end } = ray;
  const curved = brick.curved as CoordinateMapping;
  const crossings = crossingsOf([...ray.at(start)] as Vec3, [...ray.at(end)] as Vec3, curved);
  const cutsAt = (facesOn: (axis: number) => Iterable<number>, from: number, to: number): Float64Array => {
    const cuts = [from, to];
    for (let axis = 0; axis < 3; axis++) {
      for (const face of facesOn(axis)) {
        for (const fraction of crossings(axis, face)) {
          const distance = start + fraction * (end - start);
          if (distance > from && distance < to) cuts.push(distance);
        }
      }
    }
    return new Float64Array(cuts).sort();
  };
  const middleOf = (cuts: Float64Array, n: number): Vec3 =>
    toGrid(curved, ray.at((cuts[n - 1] + cuts[n]) / 2));

  // Most rays through the box around a curved brick miss it, so its outer faces are tested first.
  const outer = cutsAt((axis) => [brick.faces[axis][0], brick.faces[axis].at(-1) as number], start, end);
  for (let part = 1; part < outer.length; part++) {
    if (outer[part] === outer[part - 1] || !brick.holds(middleOf(outer, part))) continue;
    const cuts = cutsAt((axis) => brick.faces[axis].subarray(1, -1), outer[part - 1], outer[part]);
    for (let n = 1; n < cuts.length; n++) {
      if (cuts[n] === cuts[n - 1]) continue;
      brick.moveTo(middleOf(cuts, n));
      visit(cuts[n - 1], cuts[n]);
    }
  }
}
