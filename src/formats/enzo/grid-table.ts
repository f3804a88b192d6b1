import type { PatchEdges } from '../../amr/hierarchy/lattice';
import { type Vec3, vec3 } from '../../amr/vec3';

/** Where each entry of a grid's block lies in its row. The first five have three slots, one an axis. */
export const COLUMN = {
  GridDimension: 0,
  GridStartIndex: 3,
  GridEndIndex: 6,
  GridLeftEdge: 9,
  GridRightEdge: 12,
  NumberOfBaryonFields: 15,
  NumberOfParticles: 16,
  NextGridThisLevel: 17,
  NextGridNextLevel: 18,
  Task: 19,
  /** An index into `fileNames`. */
  file: 20,
} as const;

const ROW = 21;
const PAGE_ROWS = 4096;

/** The grids of a hierarchy file, numbered from 1 as there. What a block does not give is NaN. */
export class GridTable {
  count = 0;
  /** The base names of the data files. */
  readonly fileNames: string[] = [];
  /** For each type of active particle: how many each grid holds, if any. */
  readonly activeParticles = new Map<string, Map<number, number>>();
  /** The relative precision of the edges. */
  precision = 1e-7;
  private readonly pages: Float64Array[] = [];

  constructor(
    readonly file: string,
    readonly rank: number,
  ) {}

  add(): void {
    this.count++;
    this.pages[Math.floor(this.count / PAGE_ROWS)] ??= new Float64Array(PAGE_ROWS * ROW).fill(Number.NaN);
  }

  /** A view of a grid's columns. */
  rowOf(grid: number): Float64Array {
    const start = (grid % PAGE_ROWS) * ROW;
    return this.pages[Math.floor(grid / PAGE_ROWS)].subarray(start, start + ROW);
  }

  get(grid: number, column: number): number {
    return this.pages[Math.floor(grid / PAGE_ROWS)][(grid % PAGE_ROWS) * ROW + column];
  }

  set(grid: number, column: number, value: number): void {
    this.pages[Math.floor(grid / PAGE_ROWS)][(grid % PAGE_ROWS) * ROW + column] = value;
  }

  vector(grid: number, column: number, filler: number): Vec3 {
    return vec3((axis) => (axis < this.rank ? this.get(grid, column + axis) : filler));
  }

  /** Without ghost cells. */
  cells(grid: number): Vec3 {
    return this.edges(grid).cells;
  }

  edges(grid: number): PatchEdges {
    const row = this.rowOf(grid);
    const edges: PatchEdges = { min: [0, 0, 0], max: [1, 1, 1], cells: [1, 1, 1] };
    for (let axis = 0; axis < this.rank; axis++) {
      edges.min[axis] = row[COLUMN.GridLeftEdge + axis];
      edges.max[axis] = row[COLUMN.GridRightEdge + axis];
      edges.cells[axis] = row[COLUMN.GridEndIndex + axis] - row[COLUMN.GridStartIndex + axis] + 1;
    }
    return edges;
  }

  particleCount(grid: number): number {
    return this.get(grid, COLUMN.NumberOfParticles);
  }

  /** False if the hierarchy lists neither fields nor particles, as for an empty grid of a run without gas. */
  holdsData(grid: number): boolean {
    return this.get(grid, COLUMN.NumberOfBaryonFields) > 0 || this.particleCount(grid) > 0;
  }
}
