import {
  type Box,
  boxAt,
  boxCount,
  cellCount,
  cellsIn,
  countedFrom,
  isEmpty,
  offsetIn,
  shifted,
} from '../../amr/box';
import { MIN_CELLS_FOR_PLANES, readPatch } from '../../amr/sampling/leaf-patches';
import { type Vec3, vec3 } from '../../amr/vec3';
import { noSteps, type Steps } from '../../io/progress';
import { withLentBuffers } from '../../io/read-context';
import { LEAF, VOID } from '../brick';
import { type Cells, emptyCells } from '../build/cover';
import type { CellSource, LevelReader } from '../build/level-reader';

// A draft of the top level has the value at each cell's centre in place of its mean. It is shown during the pass.

const MAX_FRACTION_READ = 0.25;

interface Sampling {
  level: number;
  patch: number;
  /** The top cells whose centres lie in `part`, and that part of the patch. */
  cells: Box;
  part: Box;
  centerOf(index: number, axis: number): number;
}

function* samplingsOf({ pyramid, dataset, trustsMeans }: LevelReader, top: number): Generator<Sampling> {
  const slowest = dataset.dimensions - 1;
  const topCells = pyramid.lattice(top).cells;
  let scale: Vec3 = [1, 1, 1];
  for (let level = top; level <= (trustsMeans ? 0 : pyramid.last); level++) {
    const [before, { ratio, cells: across }] = [scale, pyramid.lattice(level)];
    const factor = level === top ? before : vec3((axis) => before[axis] * ratio[axis]);
    scale = factor;
    if (level < 0) continue;
    // The last top cell may reach beyond the domain.
    const centerOf = (index: number, axis: number): number =>
      Math.min(across[axis] - 1, index * factor[axis] + Math.floor(factor[axis] / 2));
    const firstFrom = (at: number, axis: number): number =>
      at >= across[axis] ? topCells[axis] : Math.ceil((at - Math.floor(factor[axis] / 2)) / factor[axis]);
    const { boxes } = dataset.levels[level];
    for (let patch = 0; patch < boxCount(boxes); patch++) {
      const box = countedFrom(pyramid.corner(level), boxAt(boxes, patch));
      const cells = {
        lo: vec3((axis) => firstFrom(box.lo[axis], axis)),
        hi: vec3((axis) => firstFrom(box.hi[axis], axis)),
      };
      if (isEmpty(cells)) continue;
      if (cellCount(box) < MIN_CELLS_FOR_PLANES) yield { level, patch, cells, part: box, centerOf };
      else
        for (let index = cells.lo[slowest]; index < cells.hi[slowest]; index++) {
          const cut = ({ lo, hi }: Box, at: number): Box => ({
            lo: lo.with(slowest, at) as Vec3,
            hi: hi.with(slowest, at + 1) as Vec3,
          });
          yield {
            level,
            patch,
            cells: cut(cells, index),
            part: cut(box, centerOf(index, slowest)),
            centerOf,
          };
        }
    }
  }
}

/** Whether a draft would be ready much sooner than the pass. */
export function isDraftWorthwhile(reader: LevelReader, top: number): boolean {
  const { dataset, trustsMeans } = reader;
  let cells = 0;
  for (const { part } of samplingsOf(reader, top)) cells += cellCount(part);
  return cells <= MAX_FRACTION_READ * cellsIn(trustsMeans ? dataset.levels.slice(0, 1) : dataset.levels);
}

function sourceOf(whole: Cells): CellSource {
  return {
    read(_, box) {
      const cells = emptyCells(box);
      const { lo, hi } = box;
      for (let k = lo[2]; k < hi[2]; k++) {
        for (let j = lo[1]; j < hi[1]; j++) {
          const [from, to] = [offsetIn(whole.box, lo[0], j, k), offsetIn(box, lo[0], j, k)];
          cells.values.set(whole.values.subarray(from, from + hi[0] - lo[0]), to);
          cells.states.set(whole.states.subarray(from, from + hi[0] - lo[0]), to);
        }
      }
      return noSteps(cells);
    },
  };
}

export function* draftOf(reader: LevelReader, top: number): Steps<CellSource> {
  const { dataset, field, pyramid } = reader;
  const whole = emptyCells(pyramid.domain(top));
  const samplings = [...samplingsOf(reader, top)];
  for (const [n, { level, patch, cells, part, centerOf }] of samplings.entries()) {
    withLentBuffers(dataset.buffers, () => {
      const values = readPatch(dataset, level, patch, field, shifted(part, pyramid.corner(level)));
      for (let k = cells.lo[2]; values && k < cells.hi[2]; k++) {
        for (let j = cells.lo[1]; j < cells.hi[1]; j++) {
          for (let i = cells.lo[0], to = offsetIn(whole.box, i, j, k); i < cells.hi[0]; i++, to++) {
            whole.values[to] = values[offsetIn(part, centerOf(i, 0), centerOf(j, 1), centerOf(k, 2))];
            whole.states[to] = Number.isFinite(whole.values[to]) ? LEAF : VOID;
          }
        }
      }
    });
    yield { phase: 'reading', subject: field, fraction: n / samplings.length };
  }
  return sourceOf(whole);
}
