import { type Box, boxAt, boxCount, cellCount, cellsIn, countedFrom, shifted } from '../../amr/box';
import { maskUnder } from '../../amr/hierarchy/child-mask';
import { type Vec3, vec3 } from '../../amr/vec3';
import { FieldSummarizer, type FieldSummary, joinSummaries } from '../../analysis/field-summary';
import type { Progress, Steps } from '../../io/progress';
import { ABSENT, type ValueRange } from '../brick';
import { applyCover, type Cover, PART, WHOLE } from '../build/cover';
import { blockKey, blockSides, type LevelCells, type LevelReader } from '../build/level-reader';

// One pass over a field, depth first through the blocks of its pyramid. It gives the means of the covered cells, the
// statistics, and the range of the values beneath each block.

/** A subtree that one worker does on its own. Units follow from the grid alone, so any sharding gives the same sums. */
export interface Unit {
  level: number;
  at: Vec3;
  /** About its fraction of all cells. */
  share: number;
}

export interface Subtree {
  /** Of its block and all beneath it. */
  range: ValueRange;
  /** The stored cells in it. */
  cells: number;
}

export interface UnitResult extends Subtree {
  fieldSummary: FieldSummary;
  /** By `blockKey`: the range of the finer levels under a block. */
  ranges: [key: string, range: ValueRange][];
}

export interface PassOptions {
  /** Finer levels are left out, for a pass that only averages the root. */
  lastLevel: number;
  /** Covers are offered to `keep` up to about this size in all; those of units always are. */
  keptBytes: number;
  keep(key: string, cover: Cover): void;
}

/** The grid is split by this many points, spread evenly over its cells. */
const POINTS = 4096;
const POINTS_IN_A_UNIT = 16;
const MAX_RANGES = 2 ** 16;
const BYTES_OF_A_CELL = 9;

const cellsUpTo = ({ dataset }: LevelReader, lastLevel: number): number =>
  cellsIn(dataset.levels.slice(0, lastLevel + 1));

interface Point {
  level: number;
  cell: Vec3;
}

function pointsOf(reader: LevelReader, lastLevel: number): Point[] {
  const step = cellsUpTo(reader, lastLevel) / POINTS;
  const points: Point[] = [];
  let next = step / 2;
  for (let level = 0; level <= lastLevel; level++) {
    const { boxes } = reader.dataset.levels[level];
    for (let patch = 0; patch < boxCount(boxes); patch++) {
      const box = boxAt(boxes, patch);
      for (; next < cellCount(box); next += step) {
        const { lo, hi } = countedFrom(reader.pyramid.corner(level), box);
        // An additive sequence of low discrepancy, since a fixed step through the cells would alias with the rows.
        const along = (axis: number): number =>
          (points.length * [0.8191725134, 0.6710436067, 0.5497004779][axis]) % 1;
        points.push({
          level,
          cell: vec3((axis) => lo[axis] + Math.floor(along(axis) * (hi[axis] - lo[axis]))),
        });
      }
      next -= cellCount(box);
    }
  }
  return points;
}

export function unitsOf(reader: LevelReader, lastLevel: number): Unit[] {
  const { pyramid } = reader;
  const units: Unit[] = [];
  const blockOf = (point: Point, level: number): string => {
    const sides = blockSides(pyramid, level);
    let { cell } = point;
    for (let finer = point.level; finer > level; finer--) {
      const [fine, { ratio }] = [cell, pyramid.lattice(finer)];
      cell = vec3((axis) => Math.floor(fine[axis] / ratio[axis]));
    }
    return String(vec3((axis) => Math.floor(cell[axis] / sides[axis])));
  };
  const split = (level: number, at: Vec3, points: Point[]): void => {
    const beneath = points.filter((point) => point.level > level);
    // Joining the units reads their own cells again, so those must be few.
    const ofChildren = beneath.filter((point) => point.level === level + 1).length;
    if (beneath.length <= POINTS_IN_A_UNIT || ofChildren > beneath.length / 8)
      return void units.push({ level, at, share: points.length / POINTS });
    const blocks = beneath.map((point) => blockOf(point, level + 1));
    for (const child of reader.childBlocks(level, reader.blockBox(level, at))) {
      const name = String(child);
      split(
        level + 1,
        child,
        beneath.filter((_, n) => blocks[n] === name),
      );
    }
  };
  split(pyramid.first, [0, 0, 0], pointsOf(reader, lastLevel));
  return units;
}

export interface Shard {
  /** From 0. */
  index: number;
  count: number;
}

/** A run of units, so that a shard reads a compact region. */
export function unitsOfShard(units: readonly Unit[], { index, count }: Shard): Unit[] {
  const weightOf = ({ share }: Unit): number => share + 0.25 / POINTS;
  const total = units.reduce((sum, unit) => sum + weightOf(unit), 0);
  let before = 0;
  return units.filter((unit) => {
    const shard = Math.min(count - 1, Math.floor((count * before) / total));
    before += weightOf(unit);
    return shard === index;
  });
}

const startsIn = ({ lo }: Box, box: Box): boolean =>
  lo.every((at, axis) => at >= box.lo[axis] && at < box.hi[axis]);

export class FieldPass {
  private readonly totalCells: number;
  private cellsDone = 0;
  private ones = new Uint8Array();
  /** The cells of the work that was asked for. */
  private cellsToDo = 1;

  constructor(
    private readonly reader: LevelReader,
    private readonly options: PassOptions,
  ) {
    this.totalCells = cellsUpTo(reader, options.lastLevel);
  }

  /** Does these units, and gives their results by `blockKey`. */
  *run(units: readonly Unit[]): Steps<Map<string, UnitResult>> {
    this.cellsToDo = this.totalCells * units.reduce((sum, { share }) => sum + share, 1 / POINTS);
    const results = new Map<string, UnitResult>();
    for (const { level, at } of units)
      results.set(blockKey(level, at), yield* this.resultOf(level, at, new Map()));
    return results;
  }

  /** Does the blocks above the units. The reader must find the units' covers among those that were kept. */
  *join(units: readonly Unit[], done: ReadonlyMap<string, UnitResult>): Steps<UnitResult> {
    const top = blockKey(this.reader.pyramid.first, [0, 0, 0]);
    const above = done.get(top) ?? (yield* this.resultOf(this.reader.pyramid.first, [0, 0, 0], done));
    const parts = done.has(top)
      ? [above]
      : [above, ...units.map(({ level, at }) => done.get(blockKey(level, at)) as UnitResult)];
    return {
      ...above,
      fieldSummary: joinSummaries(parts.map(({ fieldSummary }) => fieldSummary)),
      ranges: parts.flatMap(({ ranges }) => ranges),
    };
  }

  private get progress(): Progress {
    return {
      phase: 'averaging',
      subject: this.reader.field,
      fraction: Math.min(1, this.cellsDone / this.cellsToDo),
    };
  }

  private *resultOf(top: number, topAt: Vec3, done: ReadonlyMap<string, Subtree>): Steps<UnitResult> {
    const { reader, options, totalCells } = this;
    const summarizer = new FieldSummarizer(reader.pyramid.dataset, reader.field);
    const ranges: UnitResult['ranges'] = [];
    // Means that stand for few cells are quick to make again.
    const worthKeeping = Math.max(4, (totalCells * BYTES_OF_A_CELL) / options.keptBytes);

    function* visit(pass: FieldPass, level: number, at: Vec3): Steps<Subtree & { read: LevelCells }> {
      const [key, box] = [blockKey(level, at), reader.blockBox(level, at)];
      const children = level < options.lastLevel ? reader.childBlocks(level, box) : [];
      const sums = children.length > 0 ? reader.sumsFor(level, box) : undefined;
      let [low, high, cells] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
      for (const child of children) {
        const known = done.get(blockKey(level + 1, child));
        const found = known
          ? { ...known, read: yield* pass.readUnit(level + 1, child) }
          : yield* visit(pass, level + 1, child);
        sums?.add(found.read);
        reader.recycle(found.read);
        [low, high, cells] = [
          Math.min(low, found.range[0]),
          Math.max(high, found.range[1]),
          cells + found.cells,
        ];
      }
      const cover = sums?.finish();
      if (cover && (level === top || cells >= worthKeeping * cellCount(box))) options.keep(key, cover);
      if (cover && cells >= totalCells / MAX_RANGES) ranges.push([key, [low, high]]);
      const read = reader.stored(level, box);
      const own =
        level < 0 ? { range: [low, high], cells: 0 } : pass.summarize(summarizer, level, read, cover);
      if (cover) applyCover(read, cover, box);
      pass.cellsDone += own.cells;
      yield pass.progress;
      return {
        read,
        range: [Math.min(low, own.range[0]), Math.max(high, own.range[1])],
        cells: cells + own.cells,
      };
    }
    const { range, cells } = yield* visit(this, top, topAt);
    return { range, cells, ranges, fieldSummary: summarizer.finish() };
  }

  private *readUnit(level: number, at: Vec3): Steps<LevelCells> {
    const box = this.reader.blockBox(level, at);
    return level < this.options.lastLevel
      ? yield* this.reader.read(level, box)
      : this.reader.stored(level, box);
  }

  private summarize(
    summarizer: FieldSummarizer,
    level: number,
    read: LevelCells,
    cover: Cover | undefined,
  ): Subtree {
    const { pyramid } = this.reader;
    const { values, states, lacking = [] } = read;
    const box = shifted(read.box, pyramid.corner(level));
    if (read.full && !cover) {
      const { min, max } = read.full;
      if (this.ones.length !== states.length) this.ones = new Uint8Array(states.length).fill(1);
      summarizer.add({ level, patch: 0, box, values, mask: this.ones }, read.full);
      return { range: [min, max], cells: states.length };
    }
    const extents = cover?.extents;
    // A cell that is covered in part counts if its centre is free.
    const centers = extents?.includes(PART)
      ? maskUnder(pyramid.dataset, level, 0, pyramid.last, undefined, box)
      : undefined;
    const mask = new Uint8Array(states.length);
    let [low, high, cells] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
    for (let n = 0; n < mask.length; n++) {
      if (states[n] === ABSENT) continue;
      cells++;
      if (extents?.[n] === WHOLE) continue;
      mask[n] = centers && extents?.[n] === PART ? centers[n] : 1;
      if (values[n] < low) low = values[n];
      if (values[n] > high) high = values[n];
    }
    summarizer.add({ level, patch: 0, box, values, mask });
    for (const patch of new Map(lacking.map((each) => [String(each.lo), each])).values())
      if (startsIn(patch, read.box)) summarizer.add({ level, patch: 0, box, values: undefined, mask });
    return { range: [low, high], cells };
  }
}
