import { LRUCache } from 'lru-cache';
import { type Box, boxSize, cellCount, intersect, isEmpty, offsetIn, shifted } from '../../amr/box';
import { AXES, product, type Vec3, vec3 } from '../../amr/vec3';
import { type Extremes, extremeAt, withExtremes } from '../../analysis/field-summary';
import type { Steps } from '../../io/progress';
import { ABSENT, type Brick, type BrickBatch, hasValue, isMixed, LEAF, paddedOffset } from '../brick';
import { type Encoding, encode, MAX_TEXEL } from '../encoding';
import { type BrickLayout, type Family, TOP_SPAN } from '../layout';
import { emptyCells } from './cover';
import { GhostFiller } from './ghost-filler';
import { blockKey, type CellSource, type LevelCells } from './level-reader';
import { statesIn, writeMaskBoxes } from './mask-boxes';
import { blockAt, type Pyramid } from './pyramid';

/** A brick before it has a mask. */
interface Padded {
  values: Float32Array;
  /** Empty where neither a mask nor a child needs them. */
  states: Uint8Array;
  /** The bits of the states of its own cells. */
  ownStates: number;
  low: number;
  high: number;
  hasGaps: boolean;
}

export interface FamilyRequest extends Pick<Family, 'level' | 'at'> {
  /** Saves reading the parent again, for the ghost cells at the edge of a level. */
  parentValues?: Float32Array;
}

const PARENTS_BYTES = 16 * 2 ** 20;

function copyCells(target: LevelCells, source: LevelCells, place: Box): void {
  const [{ lo, hi }, count] = [place, place.hi[0] - place.lo[0]];
  for (let k = lo[2], from = 0; k < hi[2]; k++) {
    for (let j = lo[1]; j < hi[1]; j++) {
      const row = offsetIn(target.box, lo[0], j, k);
      for (let i = 0; i < count; i++, from++) {
        target.values[row + i] = source.values[from];
        target.states[row + i] = source.states[from];
      }
    }
  }
  target.hasGaps ||= source.hasGaps;
}

function rangeOf(texels: Float32Array): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let n = 0; n < texels.length; n++) {
    if (texels[n] < low) low = texels[n];
    if (texels[n] > high) high = texels[n];
  }
  return [low, high];
}

/** Builds any brick of one field on its own. Its levels count from the layout's top, and the pyramid's from the root. */
export class BrickBuilder {
  /** A ghost cell at the edge of a level is matched to the parent's values. */
  private readonly parents = new LRUCache<string, Padded>({
    maxSize: PARENTS_BYTES,
    sizeCalculation: ({ values }) => 5 * values.length + 400,
  });
  private readonly fillers: GhostFiller[];

  constructor(
    private readonly pyramid: Pyramid,
    private readonly source: CellSource,
    private readonly layout: BrickLayout,
    private readonly encoding: Encoding,
    /** Where the stored means are trusted, a covered cell promises finer cells that a patch may turn out to lack. */
    private readonly fillsLackingPatches = false,
  ) {
    this.fillers = layout.levels.map(({ ratio }) => new GhostFiller(layout.shape, ratio, 'matched'));
  }

  *batch(wanted: readonly FamilyRequest[], { min, max }: Extremes): Steps<BrickBatch> {
    const { shape, levels } = this.layout;
    const batch: BrickBatch = { families: [], extremes: { min, max } };
    for (const { level, at, parentValues } of wanted) {
      const span = level === 0 ? TOP_SPAN : levels[level].ratio;
      const region = blockAt(
        at,
        vec3((axis) => span[axis] * shape.cells[axis]),
      );
      const bricks: Brick[] = [];
      for (const child of this.bricksIn(level, region)) {
        bricks.push(this.withMask(level, child, yield* this.padded(level, child, batch, parentValues)));
        yield { phase: 'reading', fraction: batch.families.length / wanted.length };
      }
      batch.families.push(bricks);
    }
    return batch;
  }

  private bricksIn(level: number, box: Box): Vec3[] {
    return this.pyramid.blocksIn(level - this.layout.baseLevels, box, this.layout.shape.cells);
  }

  /** The brick's own cells within the domain. */
  private boxOf(level: number, at: Vec3): Box {
    return intersect(blockAt(at, this.layout.shape.cells), {
      lo: [0, 0, 0],
      hi: this.layout.levels[level].cells,
    });
  }

  private withMask(
    level: number,
    at: Vec3,
    { values, states, ownStates, low, high, hasGaps }: Padded,
  ): Brick {
    const { shape, levels, baseLevels } = this.layout;
    const box = this.boxOf(level, at);
    const mask = isMixed(ownStates) ? new Uint32Array(product(shape.cells)) : undefined;
    if (mask) writeMaskBoxes(shape, states, boxSize(box), mask);
    const isLast = level === levels.length - 1;
    const childCount = isLast
      ? 0
      : this.bricksIn(level + 1, this.pyramid.below(level - baseLevels, box)).length;
    return { level, at, values, mask, states: ownStates, low, high, childCount, hasGaps };
  }

  /** The padded cells that lie inside the domain, or across a periodic boundary. */
  private reachOf(level: number, padded: Box): Box {
    const { cells } = this.layout.levels[level];
    const beyond = vec3((axis) => (this.pyramid.dataset.periodic[axis] ? this.layout.shape.ghost[axis] : 0));
    return intersect(padded, {
      lo: vec3((axis) => -beyond[axis]),
      hi: vec3((axis) => cells[axis] + beyond[axis]),
    });
  }

  private *readWrapped(level: number, padded: Box, reach: Box): Steps<LevelCells> {
    const fileLevel = level - this.layout.baseLevels;
    const domain = this.pyramid.domain(fileLevel);
    if (cellCount(intersect(padded, domain)) === cellCount(padded))
      return yield* this.source.read(fileLevel, padded);
    const cells: LevelCells = emptyCells(padded);
    for (let image = 0; image < 27; image++) {
      const shift = vec3((axis) => ((Math.floor(image / 3 ** axis) % 3) - 1) * domain.hi[axis]);
      const part = intersect(shifted(reach, shift), domain);
      if (isEmpty(part)) continue;
      const read = yield* this.source.read(fileLevel, part);
      const back = vec3((axis) => -shift[axis]);
      copyCells(cells, read, shifted(part, back));
      if (read.lacking)
        cells.lacking = [...(cells.lacking ?? []), ...read.lacking.map((box) => shifted(box, back))];
    }
    return cells;
  }

  /**
   * Gives a value to every cell that filtering can reach: from the same level, across a periodic boundary too, else
   * from the coarser level, else by repeating the edge.
   */
  private *padded(level: number, at: Vec3, batch?: BrickBatch, parentValues?: Float32Array): Steps<Padded> {
    const { shape } = this.layout;
    const { lo, hi } = blockAt(at, shape.cells);
    const box = {
      lo: vec3((axis) => lo[axis] - shape.ghost[axis]),
      hi: vec3((axis) => hi[axis] + shape.ghost[axis]),
    };
    const reach = this.reachOf(level, box);
    const cells = yield* this.readWrapped(level, box, reach);
    const { states } = cells;
    const own = this.boxOf(level, at);

    const values = new Float32Array(states.length);
    const { valued, min, max } = this.encode(cells, values);
    if (batch && (min < batch.extremes.min || max > batch.extremes.max))
      batch.extremes = withExtremes(batch.extremes, this.extremesIn(level, cells, own));
    const hasGaps = valued < cellCount(reach);
    const { lacking = [] } = cells;
    const whole =
      level > 0 && (lacking.length > 0 || (hasGaps && !parentValues))
        ? yield* this.parentOf(level, at)
        : undefined;
    const parent = whole ?? (parentValues && { values: parentValues });
    const inherit = (): void => {
      if (whole) for (const patch of lacking) this.inherit(level, at, values, cells, patch, whole);
    };
    inherit();
    const [first, last] = [
      AXES.map((axis) => reach.lo[axis] - box.lo[axis]),
      AXES.map((axis) => reach.hi[axis] - box.lo[axis] - 1),
    ];
    this.fillers[level].fill({ at, values, parent }, states, first, last, hasGaps);
    // A matched ghost may lie outside the field's range, and these cells are shown when it is the colour field.
    inherit();

    const [low, high] = cells.full ? [min, max].map((value) => this.texelOf(value)) : rangeOf(values);
    const ownStates = cells.full && !cells.isCovered ? 1 << LEAF : statesIn(shape, states, boxSize(own));
    const padded = {
      values,
      states: states.slice(0, batch && !isMixed(ownStates) ? 0 : undefined),
      ownStates,
      low,
      high,
      hasGaps: cells.hasGaps === true,
    };
    this.source.recycle?.(cells);
    return padded;
  }

  private texelOf(value: number): number {
    return Math.fround(Math.max(-MAX_TEXEL, Math.min(MAX_TEXEL, encode(this.encoding, value))));
  }

  private encode(
    { values, states, full }: LevelCells,
    texels: Float32Array,
  ): { valued: number; min: number; max: number } {
    const { offset } = this.encoding;
    // Exact, as the scale is a power of two.
    const gain = 1 / this.encoding.scale;
    let [valued, min, max] = [0, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    if (full) {
      [valued, min, max] = [texels.length, full.min, full.max];
      for (let n = 0; n < texels.length; n++) texels[n] = (values[n] - offset) * gain;
    }
    for (let n = 0; !full && n < texels.length; n++) {
      if (!hasValue(states[n])) continue;
      const value = values[n];
      if (value < min) min = value;
      if (value > max) max = value;
      texels[n] = (value - offset) * gain;
      valued++;
    }
    if ((max - offset) * gain > MAX_TEXEL || (offset - min) * gain > MAX_TEXEL)
      for (let n = 0; n < texels.length; n++)
        texels[n] = Math.max(-MAX_TEXEL, Math.min(MAX_TEXEL, texels[n]));
    return { valued, min, max };
  }

  private *parentOf(level: number, at: Vec3): Steps<Padded> {
    const { ratio } = this.layout.levels[level];
    const above = vec3((axis) => Math.floor(at[axis] / ratio[axis]));
    const key = blockKey(level - 1, above);
    const parent = this.parents.get(key) ?? (yield* this.padded(level - 1, above));
    this.parents.set(key, parent);
    return parent;
  }

  /** Gives the cells of a patch that lacks the field their parents' values, which a colour field needs there. */
  private inherit(
    level: number,
    at: Vec3,
    texels: Float32Array,
    cells: LevelCells,
    patch: Box,
    parent: Padded,
  ): void {
    const { shape, levels } = this.layout;
    const { ratio } = levels[level];
    const inParent = (index: number, axis: number): number =>
      Math.floor(index / ratio[axis]) - Math.floor(at[axis] / ratio[axis]) * shape.cells[axis];
    const { lo, hi } = intersect(patch, cells.box);
    for (let k = lo[2]; k < hi[2]; k++) {
      for (let j = lo[1]; j < hi[1]; j++) {
        for (let i = lo[0]; i < hi[0]; i++) {
          const to = offsetIn(cells.box, i, j, k);
          if (cells.states[to] !== ABSENT) continue;
          const from = paddedOffset(shape, inParent(i, 0), inParent(j, 1), inParent(k, 2));
          texels[to] = parent.values[from];
          if (this.fillsLackingPatches && hasValue(parent.states[from])) cells.states[to] = LEAF;
        }
      }
    }
  }

  private extremesIn(level: number, { box, values, states }: LevelCells, { lo, hi }: Box): Extremes {
    const fileLevel = level - this.layout.baseLevels;
    let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    const places: Vec3[] = [];
    // A draft's base level has leaves, which are not the file's.
    if (fileLevel < 0) return { min, max };
    for (let k = lo[2]; k < hi[2]; k++) {
      for (let j = lo[1]; j < hi[1]; j++) {
        for (let i = lo[0], n = offsetIn(box, i, j, k); i < hi[0]; i++, n++) {
          if (states[n] !== LEAF) continue;
          if (values[n] < min) [min, places[0]] = [values[n], [i, j, k]];
          if (values[n] > max) [max, places[1]] = [values[n], [i, j, k]];
        }
      }
    }
    const [argmin, argmax] = places.map((cell) =>
      extremeAt(this.pyramid.dataset, {
        level: fileLevel,
        box: shifted(blockAt(cell, [1, 1, 1]), this.pyramid.corner(fileLevel)),
      }),
    );
    return { min, max, argmin, argmax };
  }
}
