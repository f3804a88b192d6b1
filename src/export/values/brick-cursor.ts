import type { Box } from '../../amr/box';
import type { Dataset } from '../../amr/dataset';
import { type CoordinateMapping, mappedBounds } from '../../amr/geometry/coordinate-mapping';
import { type Bounds, domainOnLevel, faceAt, ratioBetween } from '../../amr/geometry/coordinates';
import { AXES, type Vec3, vec3 } from '../../amr/vec3';
import type { BrickShape } from '../../bricks/brick';

/** The domain's faces are computed, so a position meant to be on one may miss it by rounding, and by `faceSlack`. */
const FACE_SLACK = 12 * Number.EPSILON;

/** The geometry of a brick's cells, with a cursor on one of them, so that visiting millions allocates nothing. */
export class BrickCursor {
  /** In the grid's own coordinates. */
  readonly faces: Float64Array[];
  readonly cell = new Int32Array(3);
  /** For each axis, the distance at which the ray being walked leaves `cell`. */
  readonly exits = new Float64Array(3);
  /** The brick's half-open extent, in the grid's own coordinates. */
  readonly reach: Bounds;
  /** The brick's Cartesian bounding box. */
  readonly bounds: Bounds;
  private readonly strides: Vec3;
  private readonly firstCell: number;

  /** `box` counts from the domain's corner. `curved` is absent if the grid's coordinates are those of space. */
  constructor(
    dataset: Dataset,
    level: number,
    box: Box,
    { ghost, padded }: BrickShape,
    readonly curved?: CoordinateMapping,
  ) {
    // Levels round a shared face differently, so the finest level's position is used for all, as it does for the probe.
    const finest = dataset.levels.length - 1;
    const ratio = ratioBetween(dataset, level, finest);
    const domain = domainOnLevel(dataset, level);
    const face = (axis: number, index: number): number => faceAt(dataset, finest, axis, index * ratio[axis]);
    this.faces = AXES.map((axis) =>
      new Float64Array(box.hi[axis] - box.lo[axis] + 1).map((_, n) =>
        face(axis, domain.lo[axis] + box.lo[axis] + n),
      ),
    );
    const end = (axis: number, side: 'lo' | 'hi', sign: number): number => {
      if (axis >= dataset.dimensions) return sign * Number.POSITIVE_INFINITY;
      const index = domain.lo[axis] + box[side][axis];
      const size = Math.max(Math.abs(face(axis, domain.lo[axis])), Math.abs(face(axis, domain.hi[axis])));
      return face(axis, index) + (index === domain[side][axis] ? sign * FACE_SLACK * size : 0);
    };
    this.reach = { min: vec3((axis) => end(axis, 'lo', -1)), max: vec3((axis) => end(axis, 'hi', 1)) };
    this.bounds = curved
      ? mappedBounds({ axes: curved.axes.map((each, axis) => ({ ...each, faces: this.faces[axis] })) })
      : this.reach;
    this.strides = [ghost[0], ghost[1] * padded[0], ghost[2] * padded[0] * padded[1]];
    this.firstCell = this.strides[0] + this.strides[1] + this.strides[2];
  }

  /** The index of the current cell in the padded arrays. */
  get offset(): number {
    const { cell, strides } = this;
    return this.firstCell + cell[0] * strides[0] + cell[1] * strides[1] + cell[2] * strides[2];
  }

  holdsOn(axis: number, coordinate: number): boolean {
    return coordinate >= this.reach.min[axis] && coordinate < this.reach.max[axis];
  }

  holds(position: Vec3): boolean {
    return this.holdsOn(0, position[0]) && this.holdsOn(1, position[1]) && this.holdsOn(2, position[2]);
  }

  /** Moves the cursor to the cell that is nearest to a position. A face belongs to the cell above it. */
  moveTo(position: Vec3): void {
    for (let axis = 0; axis < 3; axis++) {
      const faces = this.faces[axis];
      let index = Math.min(Math.max(this.cell[axis], 0), faces.length - 2);
      while (index > 0 && position[axis] < faces[index]) index--;
      while (index < faces.length - 2 && position[axis] >= faces[index + 1]) index++;
      this.cell[axis] = index;
    }
  }

  /** Interpolates between the cell centres around a position in the current cell. */
  interpolate(values: Float64Array, position: Vec3): number {
    const u = this.fromCenter(0, position[0]);
    const v = this.fromCenter(1, position[1]);
    const w = this.fromCenter(2, position[2]);
    const x = Math.sign(u) * this.strides[0];
    const y = Math.sign(v) * this.strides[1];
    const z = Math.sign(w) * this.strides[2];
    const near = this.offset;
    const far = near + z;
    return blend(
      blend(blend(values[near], values[near + x], u), blend(values[near + y], values[near + y + x], u), v),
      blend(blend(values[far], values[far + x], u), blend(values[far + y], values[far + y + x], u), v),
      w,
    );
  }

  /** The offset from the current cell's centre, in cells. */
  private fromCenter(axis: number, coordinate: number): number {
    const faces = this.faces[axis];
    const index = this.cell[axis];
    return (coordinate - faces[index]) / (faces[index + 1] - faces[index]) - 0.5;
  }
}

function blend(own: number, other: number, distance: number): number {
  return own + Math.abs(distance) * (other - own);
}
