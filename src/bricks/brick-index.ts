import type { Boxes } from '../amr/box';
import { product, type Vec3 } from '../amr/vec3';

/** A set of brick coordinates on one level, listed in the order in which they were added. */
export class BrickIndex {
  readonly list: Vec3[] = [];
  private readonly keys = new Set<number | string>();
  /** Numbers make faster keys than text, but a deep level has more coordinates than float64 can count. */
  private readonly hasNumericKeys: boolean;

  constructor(readonly grid: Vec3) {
    this.hasNumericKeys = product(grid) <= Number.MAX_SAFE_INTEGER;
  }

  add(x: number, y: number, z: number): void {
    const key = this.keyOf(x, y, z);
    if (this.keys.has(key)) return;
    this.keys.add(key);
    this.list.push([x, y, z]);
  }

  private keyOf(x: number, y: number, z: number): number | string {
    return this.hasNumericKeys ? (z * this.grid[1] + y) * this.grid[0] + x : `${x},${y},${z}`;
  }
}

/** Visits the bricks of `cells` cells that a patch touches, counted from the domain's `corner`. */
export function forBricksOf(
  boxes: Boxes,
  patch: number,
  corner: Vec3,
  cells: Vec3,
  visit: (x: number, y: number, z: number) => void,
): void {
  const first = (axis: number): number => Math.floor((boxes[6 * patch + axis] - corner[axis]) / cells[axis]);
  const end = (axis: number): number => (boxes[6 * patch + 3 + axis] - corner[axis]) / cells[axis];
  for (let z = first(2); z < end(2); z++)
    for (let y = first(1); y < end(1); y++) for (let x = first(0); x < end(0); x++) visit(x, y, z);
}
