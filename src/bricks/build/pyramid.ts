import { type Box, boxSize, coarsen, intersect, isEmpty, refine, shifted } from '../../amr/box';
import { indexOf } from '../../amr/box-index';
import type { Dataset } from '../../amr/dataset';
import { domainOnLevel } from '../../amr/geometry/coordinates';
import { violationsOf } from '../../amr/hierarchy/geometry-rules';
import { product, type Vec3, vec3 } from '../../amr/vec3';
import { oncePer } from '../../io/memoize';
import type { LevelLattice } from '../layout';

const ORIGIN: Vec3 = [0, 0, 0];

/** The cells of the block at these coordinates, on a lattice of blocks of `sides` cells. */
export const blockAt = (at: Vec3, sides: Vec3): Box => ({
  lo: vec3((axis) => at[axis] * sides[axis]),
  hi: vec3((axis) => (at[axis] + 1) * sides[axis]),
});

/**
 * Where an output has cells. Above the file's root, level 0, come base levels -1, -2 and so on, each half as fine,
 * up to a single cell. Boxes are counted from the domain's corner.
 */
export class Pyramid {
  /** The coarsest level. */
  readonly first: number;
  readonly last: number;
  /** Every patch lies on whole cells of patches of the level before. */
  readonly isNested: boolean;
  private readonly lattices: LevelLattice[];
  private readonly corners: Vec3[];

  constructor(readonly dataset: Dataset) {
    const domains = dataset.levels.map((_, level) => domainOnLevel(dataset, level));
    this.corners = domains.map(({ lo }) => lo);
    this.lattices = dataset.levels.map(({ cellSize, ratio }, level) => ({
      cellSize,
      ratio,
      cells: boxSize(domains[level]),
    }));
    for (let [finer] = this.lattices; product(finer.cells) > 1; [finer] = this.lattices) {
      const { cells, cellSize } = finer;
      const ratio = vec3((axis) => Math.min(2, cells[axis]));
      finer.ratio = ratio;
      this.lattices.unshift({
        cellSize: vec3((axis) => cellSize[axis] * ratio[axis]),
        ratio: [1, 1, 1],
        cells: vec3((axis) => Math.ceil(cells[axis] / ratio[axis])),
      });
    }
    this.last = dataset.levels.length - 1;
    this.first = dataset.levels.length - this.lattices.length;
    this.isNested = !dataset.leavesOnly && violationsOf(dataset).length === 0;
  }

  lattice(level: number): LevelLattice {
    return this.lattices[level - this.first];
  }

  domain(level: number): Box {
    return { lo: ORIGIN, hi: this.lattice(level).cells };
  }

  /** Where the domain starts in the file's own indices. */
  corner(level: number): Vec3 {
    return this.corners[level];
  }

  /** The box's cells on the next level, within the domain. */
  below(level: number, box: Box): Box {
    return intersect(refine(box, this.lattice(level + 1).ratio), this.domain(level + 1));
  }

  /** Whether a patch of this level or a finer one lies in the box. */
  hasCells(level: number, box: Box): boolean {
    for (let [at, cells] = [level, box]; at <= this.last; at++) {
      if (at >= 0) {
        if (indexOf(this.dataset.levels[at].boxes).touches(shifted(cells, this.corners[at]))) return true;
        if (this.isNested) return false;
      }
      if (at < this.last) cells = refine(cells, this.lattice(at + 1).ratio);
    }
    return false;
  }

  hasFinerCells(level: number, box: Box): boolean {
    return level < this.last && this.hasCells(level + 1, this.below(level, box));
  }

  /** The coordinates of the blocks of `sides` cells in which `box` has cells, near ones after each other. */
  blocksIn(level: number, box: Box, sides: Vec3): Vec3[] {
    const inside = intersect(box, this.domain(level));
    const found: Vec3[] = [];
    const search = (blocks: Box): void => {
      if (!this.hasCells(level, intersect(refine(blocks, sides), inside))) return;
      const size = boxSize(blocks);
      const axis = size.lastIndexOf(Math.max(...size));
      if (size[axis] === 1) return void found.push(blocks.lo);
      const middle = blocks.lo[axis] + 2 ** (Math.ceil(Math.log2(size[axis])) - 1);
      search({ lo: blocks.lo, hi: blocks.hi.with(axis, middle) as Vec3 });
      search({ lo: blocks.lo.with(axis, middle) as Vec3, hi: blocks.hi });
    };
    if (!isEmpty(inside)) search(coarsen(inside, sides));
    return found;
  }
}

export const pyramidOf = oncePer((dataset: Dataset) => new Pyramid(dataset));
