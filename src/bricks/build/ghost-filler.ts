import type { Values } from '../../amr/values';
import { AXES, type Vec3, vec3 } from '../../amr/vec3';
import { type BrickShape, SHARED, VOID } from '../brick';

interface PaddedBrick {
  at: Vec3;
  values: Values;
  parent?: { values: Values };
}

interface Neighbour {
  step: Vec3;
  offset: number;
  /** The other cells that touch the face, edge or corner shared with this neighbour, the neighbour included. */
  around: number[];
}

/** The neighbours across a face (index 1), an edge (2) and a corner (3). */
function neighboursByContact({ ghost, padded }: BrickShape): Neighbour[][] {
  const strides = [1, padded[0], padded[0] * padded[1]];
  const byContact: Neighbour[][] = [[], [], [], []];
  for (let n = 0; n < 27; n++) {
    const step = vec3((axis) => (Math.floor(n / 3 ** axis) % 3) - 1);
    if (step.some((each, axis) => each !== 0 && ghost[axis] === 0)) continue;
    const moves = step.map((each, axis) => each * strides[axis]).filter((move) => move !== 0);
    const block = [0];
    for (const move of moves) block.push(...block.map((cell) => cell + move));
    byContact[moves.length].push({ step, offset: block[block.length - 1], around: block.slice(1) });
  }
  return byContact;
}

function repeatEdges(values: Values, [nx, ny, nz]: Vec3, first: number[], last: number[]): void {
  const [firstX, endX] = [first[0], last[0] + 1];
  for (let k = 0, to = 0; k < nz; k++) {
    const plane = Math.min(Math.max(k, first[2]), last[2]) * ny;
    for (let j = 0; j < ny; j++, to += nx) {
      const from = (plane + Math.min(Math.max(j, first[1]), last[1])) * nx;
      if (from !== to) values.copyWithin(to + firstX, from + firstX, from + endX);
      for (let i = 0; i < firstX; i++) values[to + i] = values[from + firstX];
      for (let i = endX; i < nx; i++) values[to + i] = values[from + endX - 1];
    }
  }
}

/**
 * How a ghost cell at the edge of a level gets its value from the coarser level.
 * - matched: so that the filtered value on the face, edge or corner that it shares with the level equals the coarser
 *   level's there. That leaves no step, but the value may lie outside the field's range.
 * - interpolated: the coarser level's trilinear value at its centre. For files, in which it must be a plausible value.
 *
 * Both continue a linear field exactly.
 */
export type GhostRule = 'matched' | 'interpolated';

/** Fills the cells of a padded brick that its own level has not supplied. */
export class GhostFiller {
  private readonly neighbours: Neighbour[][];
  /**
   * For each contact from 0 to 3 and each row of cells, a bit for each cell that has a value (0), or shares at least a
   * face (1), an edge (2) or a corner (3) with one that has.
   */
  private readonly near: Int32Array[];
  private readonly wanted = new Float64Array(12);
  private readonly others = new Float64Array(12);
  /** Where the brick's padded cell 0 has its centre, in padded cells of the parent. */
  private inParent: Vec3 = [0, 0, 0];
  // The loops over cells take no arrays apart: until they are compiled, that costs more than their arithmetic.
  private readonly nx: number;
  private readonly ny: number;
  private readonly nz: number;

  constructor(
    private readonly shape: BrickShape,
    private readonly ratio: Vec3,
    private readonly rule: GhostRule,
  ) {
    [this.nx, this.ny, this.nz] = shape.padded;
    this.neighbours = neighboursByContact(shape);
    this.near = [0, 1, 2, 3].map(() => new Int32Array(shape.padded[1] * shape.padded[2]));
  }

  /**
   * `first` and `last` bound the padded indices that lie inside the domain, or across a periodic boundary. Cells in
   * there come from the coarser level, if `hasGaps`; those beyond repeat the edge.
   */
  fill(brick: PaddedBrick, states: Uint8Array, first: number[], last: number[], hasGaps: boolean): void {
    const { padded } = this.shape;
    if (hasGaps) this.fillGaps(brick, states, first, last);
    if (AXES.some((axis) => first[axis] > 0 || last[axis] < padded[axis] - 1))
      repeatEdges(brick.values, padded, first, last);
  }

  private fillGaps(brick: PaddedBrick, states: Uint8Array, first: number[], last: number[]): void {
    const { shape, ratio } = this;
    const [nx, ny] = shape.padded;
    this.inParent = vec3((axis) => {
      const corner = (brick.at[axis] % ratio[axis]) * shape.cells[axis];
      return (corner - shape.ghost[axis] + 0.5) / ratio[axis] + shape.ghost[axis] - 0.5;
    });
    this.measureContact(states);

    // Edges depend on faces, and corners on both.
    const inDomain = (2 << last[0]) - (1 << first[0]);
    for (let contact = 1; contact <= 3; contact++) {
      const [touching, closer] = [this.near[contact], this.near[contact - 1]];
      for (let k = first[2]; k <= last[2]; k++) {
        for (let row = k * ny + first[1]; row <= k * ny + last[1]; row++) {
          for (let bits = touching[row] & ~closer[row] & inDomain; bits !== 0; bits &= bits - 1) {
            const n = row * nx + 31 - Math.clz32(bits & -bits);
            const coarser = states[n] === VOID ? undefined : brick.parent?.values;
            brick.values[n] =
              this.rule === 'matched'
                ? this.matched(n, contact, brick.values, states, coarser)
                : this.interpolated(n, coarser);
          }
        }
      }
    }
  }

  private measureContact(states: Uint8Array): void {
    const [nx, ny, nz] = this.shape.padded;
    const [own, face, edge, corner] = this.near;
    for (let row = 0, n = 0; row < ny * nz; row++) {
      let bits = 0;
      for (let i = 0; i < nx; i++) bits |= (states[n++] <= SHARED ? 1 : 0) << i;
      own[row] = bits;
    }
    const alongX = (bits: number): number => bits | (bits << 1) | (bits >> 1);
    for (let k = 0, row = 0; k < nz; k++) {
      const front = k > 0 ? -ny : 0;
      const back = k < nz - 1 ? ny : 0;
      for (let j = 0; j < ny; j++, row++) {
        const below = j > 0 ? row - 1 : row;
        const above = j < ny - 1 ? row + 1 : row;
        const beside = own[below] | own[above] | own[row + front] | own[row + back];
        const diagonal = own[below + front] | own[below + back] | own[above + front] | own[above + back];
        face[row] = alongX(own[row]) | beside;
        edge[row] = face[row] | alongX(beside) | diagonal;
        corner[row] = edge[row] | alongX(diagonal);
      }
    }
  }

  /** The ghost value by the `matched` rule. Without coarser values, it is the mean of the closest neighbours. */
  private matched(
    n: number,
    contact: number,
    values: Values,
    states: Uint8Array,
    coarser: Values | undefined,
  ): number {
    const { wanted, others } = this;
    const { nx, ny, nz } = this;
    const neighbours = this.neighbours[contact];
    const i = n % nx;
    const j = ((n / nx) | 0) % ny;
    const k = (n / (nx * ny)) | 0;
    const touching = 1 << contact;
    let count = 0;
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    let total = 0;
    for (let m = 0; m < neighbours.length; m++) {
      const { step, offset, around } = neighbours[m];
      const x = i + step[0];
      const y = j + step[1];
      const z = k + step[2];
      if (x < 0 || y < 0 || z < 0 || x >= nx || y >= ny || z >= nz || states[n + offset] > SHARED) continue;
      if (coarser) {
        wanted[count] = this.filter(coarser, (i + x) / 2, (j + y) / 2, (k + z) / 2);
        let sum = 0;
        for (let other = 0; other < around.length; other++) sum += values[n + around[other]];
        others[count] = sum;
        low = Math.min(low, wanted[count], values[n + offset]);
        high = Math.max(high, wanted[count], values[n + offset]);
        total += touching * wanted[count] - others[count];
      } else total += values[n + offset];
      count++;
    }
    let value = total / count;
    if (!coarser) return value;
    // In a concave corner the faces call for different values. No contact may overshoot, or a density could turn negative.
    for (let m = 0; m < count; m++) value = Math.min(value, touching * high - others[m]);
    for (let m = 0; m < count; m++) value = Math.max(value, touching * low - others[m]);
    return value;
  }

  /** Trilinear interpolation of the eight nearest coarse cells, skipping non-finite ones. */
  private interpolated(n: number, coarser: Values | undefined): number {
    if (!coarser) return Number.NaN;
    const { ratio, inParent } = this;
    const [nx, ny] = this.shape.padded;
    const x = inParent[0] + (n % nx) / ratio[0];
    const y = inParent[1] + (Math.floor(n / nx) % ny) / ratio[1];
    const z = inParent[2] + Math.floor(n / (nx * ny)) / ratio[2];
    let [sum, weights] = [0, 0];
    for (let corner = 0; corner < 8; corner++) {
      const i = Math.floor(x) + (corner >> 2);
      const j = Math.floor(y) + ((corner >> 1) & 1);
      const k = Math.floor(z) + (corner & 1);
      const weight = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j)) * (1 - Math.abs(z - k));
      const value = coarser[(k * ny + j) * nx + i];
      if (weight > 0 && Number.isFinite(value)) {
        sum += weight * value;
        weights += weight;
      }
    }
    return sum / weights;
  }

  /** The parent's trilinear value at a position given in this brick's padded indices. */
  private filter(coarser: Values, i: number, j: number, k: number): number {
    const { ratio, inParent, nx, ny, nz } = this;
    const x = Math.max(0, inParent[0] + i / ratio[0]);
    const y = Math.max(0, inParent[1] + j / ratio[1]);
    const z = Math.max(0, inParent[2] + k / ratio[2]);
    const x0 = x | 0;
    const y0 = y | 0;
    const z0 = z | 0;
    const dx = x0 + 1 < nx ? 1 : 0;
    const dy = y0 + 1 < ny ? nx : 0;
    const dz = z0 + 1 < nz ? nx * ny : 0;
    const at = (z0 * ny + y0) * nx + x0;
    const u = x - x0;
    const v = y - y0;
    const w = z - z0;
    const near = lerp(
      lerp(coarser[at], coarser[at + dx], u),
      lerp(coarser[at + dy], coarser[at + dy + dx], u),
      v,
    );
    const up = at + dz;
    const far = lerp(
      lerp(coarser[up], coarser[up + dx], u),
      lerp(coarser[up + dy], coarser[up + dy + dx], u),
      v,
    );
    return lerp(near, far, w);
  }
}

function lerp(a: number, b: number, fraction: number): number {
  return a * (1 - fraction) + b * fraction;
}
