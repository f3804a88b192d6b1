import { DataError, damaged } from '../../io/data-error';
import { oncePer } from '../../io/memoize';
import { type Box, boxAt, boxCount, cellCount, coarsen, intersect, isEmpty, refine } from '../box';
import { indexOf } from '../box-index';
import type { Dataset } from '../dataset';
import { domainOnLevel, ratioBetween } from '../geometry/coordinates';
import { checkCount } from '../limits';
import { AXES, AXIS_NAMES } from '../vec3';

export type Rule = 'cell size' | 'lattice' | 'ratio' | 'domain' | 'overlap' | 'alignment' | 'nesting';

export interface Violation {
  rule: Rule;
  level: number;
  /** Counted from 0 within the level. */
  patch?: number;
  /** A sentence with the numbers. */
  detail: string;
}

/** A broken file can violate a rule a million times. */
export const MAX_VIOLATIONS = 100;

export function describeViolation({ level, patch, detail }: Violation): string {
  return `Level ${level}${patch === undefined ? '' : `, patch ${patch}`}: ${detail}`;
}

/** The grid cannot be put on nested lattices, or a point would have two values on one level. */
export class GeometryError extends DataError {
  constructor(
    file: string,
    readonly violations: readonly Violation[],
  ) {
    super(
      file,
      `It is not a valid AMR grid. ${describeViolation(violations[0])}`,
      'Fix the grid in the program that wrote it; "amrscope check" lists the violations.',
    );
  }
}

/** With any other violation the finest cell at a point still wins, so the data can be shown with a warning. */
export function isFatal({ rule }: Violation): boolean {
  return rule !== 'alignment' && rule !== 'nesting';
}

/** Rejects sizes and indices that no grid can have, whichever reader made them. */
export function validateHierarchy(dataset: Dataset): void {
  const { name, levels, domain, origin } = dataset;
  checkCount(name, 'levels', levels.length);
  if (isEmpty(domain) || !origin.every(Number.isFinite))
    throw damaged(name, 'Its domain is empty or not finite.');
  for (const [level, { cellSize, ratio, boxes }] of levels.entries()) {
    if (!cellSize.every((size) => size > 0 && Number.isFinite(size))) {
      throw damaged(name, `Level ${level} has the cell size ${cellSize.join(' x ')}.`);
    }
    if (!ratio.every((r) => Number.isInteger(r) && r >= 1)) {
      const detail = `the refinement ratio (${ratio.join(', ')}) is not a whole number on every axis.`;
      throw new GeometryError(name, [{ rule: 'ratio', level, detail }]);
    }
    const { lo, hi } = domainOnLevel(dataset, level);
    if (![...lo, ...hi].every(Number.isSafeInteger)) {
      throw damaged(name, `Level ${level} needs cell indices that are not whole numbers below 2^53.`);
    }
    // The boxes of a tree are computed, not read.
    if (dataset.childMask) continue;
    for (let patch = 0; patch < boxCount(boxes); patch++) {
      const box = boxAt(boxes, patch);
      if (isEmpty(box) || !box.lo.every(Number.isSafeInteger) || !box.hi.every(Number.isSafeInteger)) {
        throw damaged(
          name,
          `Level ${level}, patch ${patch} has the impossible extent ${extent(dataset, box)}.`,
        );
      }
      checkCount(name, 'cells in a patch', cellCount(box));
    }
  }
}

function extent({ dimensions }: Dataset, { lo, hi }: Box): string {
  const corner = (indices: number[]): string => `(${indices.slice(0, dimensions).join(', ')})`;
  return `${corner(lo)} to ${corner(hi.map((index) => index - 1))}`;
}

/** How many cells of `box`, which is on level `fine`, lie on patches of level `coarse`. */
function cellsAbove(dataset: Dataset, box: Box, fine: number, coarse: number): number {
  const { boxes } = dataset.levels[coarse];
  const ratio = ratioBetween(dataset, coarse, fine);
  return indexOf(boxes)
    .overlapping(coarsen(box, ratio))
    .reduce((sum, parent) => sum + cellCount(intersect(box, refine(boxAt(boxes, parent), ratio))), 0);
}

function* violationsOfPatch(
  dataset: Dataset,
  level: number,
  patch: number,
  domain: Box,
): Generator<Violation> {
  const { boxes, ratio } = dataset.levels[level];
  const box = boxAt(boxes, patch);
  const violation = (rule: Rule, problem: string): Violation => ({
    rule,
    level,
    patch,
    detail: `cells ${extent(dataset, box)} ${problem}.`,
  });

  if (AXES.some((axis) => box.lo[axis] < domain.lo[axis] || box.hi[axis] > domain.hi[axis])) {
    yield violation('domain', `reach outside the domain, ${extent(dataset, domain)}`);
  }
  for (const other of indexOf(boxes).overlapping(box)) {
    if (other > patch)
      yield violation('overlap', `overlap patch ${other}, ${extent(dataset, boxAt(boxes, other))}`);
  }
  if (level === 0) return;

  if (dataset.leavesOnly) {
    for (let coarse = 0; coarse < level; coarse++) {
      if (cellsAbove(dataset, box, level, coarse) > 0)
        yield violation('nesting', `overlap a leaf of level ${coarse}`);
    }
    return;
  }
  const offFace = AXES.find((axis) => box.lo[axis] % ratio[axis] !== 0 || box.hi[axis] % ratio[axis] !== 0);
  if (offFace !== undefined) {
    const where = `in ${AXIS_NAMES[offFace]} (ratio ${ratio[offFace]})`;
    yield violation('alignment', `do not start and end on cell faces of level ${level - 1} ${where}`);
  }
  const outside = cellCount(box) - cellsAbove(dataset, box, level, level - 1);
  if (outside > 0) yield violation('nesting', `include ${outside} that lie outside level ${level - 1}`);
}

/** A test without generators or callbacks, which nearly every patch passes. The others get `violationsOfPatch`. */
function isPlainlyValid({ levels, leavesOnly }: Dataset, level: number, patch: number, domain: Box): boolean {
  if (leavesOnly) return false;
  const { boxes, ratio } = levels[level];
  const box = boxAt(boxes, patch);
  for (let axis = 0; axis < 3; axis++)
    if (box.lo[axis] < domain.lo[axis] || box.hi[axis] > domain.hi[axis]) return false;
  if (indexOf(boxes).overlapping(box).length > 1) return false;
  if (level === 0) return true;

  for (let axis = 0; axis < 3; axis++) {
    if (box.lo[axis] % ratio[axis] !== 0 || box.hi[axis] % ratio[axis] !== 0) return false;
    box.lo[axis] /= ratio[axis];
    box.hi[axis] /= ratio[axis];
  }
  const coarse = levels[level - 1].boxes;
  const parents = indexOf(coarse).overlapping(box);
  for (let axis = 0, at = 6 * parents[0]; axis < 3; axis++, at++)
    if (!(coarse[at] <= box.lo[axis] && box.hi[axis] <= coarse[at + 3])) return false;
  return true;
}

function findViolations(dataset: Dataset): Violation[] {
  const fatal: Violation[] = [];
  const others: Violation[] = [];
  for (const [level, { boxes }] of dataset.levels.entries()) {
    const domain = domainOnLevel(dataset, level);
    for (let patch = 0; patch < boxCount(boxes); patch++) {
      if (isPlainlyValid(dataset, level, patch, domain)) continue;
      for (const violation of violationsOfPatch(dataset, level, patch, domain)) {
        const list = isFatal(violation) ? fatal : others;
        if (list.length < MAX_VIOLATIONS) list.push(violation);
        if (fatal.length === MAX_VIOLATIONS) return fatal;
      }
    }
  }
  return [...fatal, ...others].slice(0, MAX_VIOLATIONS);
}

/** Fatal violations come first. The rules on cell sizes and lattices are tested by lattice.ts, on reading. */
export const violationsOf = oncePer((dataset: Dataset): Violation[] =>
  dataset.childMask ? [] : findViolations(dataset),
);
