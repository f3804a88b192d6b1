import { product } from '../../amr/vec3';
import { BRICK_OVERHEAD_BYTES, type Brick, bytesOfBrick } from '../brick';
import { type BrickLayout, type Family, MAX_CHILDREN, maxBricks } from '../layout';

/** A field's bricks of a family, if they are at hand. */
export type FindFamily = (family: Family, parent?: Brick) => readonly Brick[] | undefined;

export interface Demand {
  /** How much a brick's children would add to the picture; 0 if they are not wanted. */
  urgency(brick: Brick): number;
  /** The most that the bricks may take. The top level is chosen even beyond that. */
  bytes: number;
}

export interface WantedFamily extends Family {
  urgency: number;
  /** The indices of the fields that lack it. */
  lackedBy: number[];
  /** For each field, the brick that it refines, if that is at hand. */
  parents: (Brick | undefined)[];
}

export interface Choice {
  /** For each field, the chosen bricks that all fields have. A parent comes before its children. */
  fields: Brick[][];
  parents: number[];
  chosen: Family[];
  /** Chosen, but not at hand. What lies beneath them is not known yet. */
  missing: WantedFamily[];
  /** Of all that is chosen. */
  bytes: number;
  /** Some wanted bricks do not fit. */
  isOverBudget: boolean;
}

interface Candidate {
  family: Family;
  urgency: number;
  found: ReturnType<FindFamily>[];
  parent?: Candidate;
  /** The parent's place in its own family. */
  place: number;
  /** Once it is part of the tree: the node of its first brick. */
  firstNode?: number;
}

/** All that is wanted, as far as the bricks at hand tell. No family is more urgent than its parent. */
function candidatesOf({ top }: BrickLayout, fields: readonly FindFamily[], demand: Demand): Candidate[] {
  const candidateOf = (family: Family, urgency: number, parent?: Candidate, place = 0): Candidate => ({
    family,
    urgency,
    parent,
    place,
    found: fields.map((find, field) => find(family, parent?.found[field]?.[place])),
  });
  const candidates = top.map((family) => candidateOf(family, Number.MAX_VALUE));
  for (const candidate of candidates) {
    for (const [place, brick] of (candidate.found[0] ?? []).entries()) {
      const urgency = brick.childCount > 0 ? Math.min(candidate.urgency, demand.urgency(brick)) : 0;
      const family = { level: brick.level + 1, at: brick.at, count: brick.childCount };
      if (urgency > 0) candidates.push(candidateOf(family, urgency, candidate, place));
    }
  }
  return candidates;
}

/**
 * Chooses families top-down, the most urgent first, until the budget is used. Once none is missing, the choice does
 * not depend on what else is at hand.
 */
export function chooseBricks(layout: BrickLayout, fields: readonly FindFamily[], demand: Demand): Choice {
  const { shape, levels, budget } = layout;
  const choice: Choice = {
    fields: fields.map(() => []),
    parents: [],
    chosen: [],
    missing: [],
    bytes: 0,
    isOverBudget: false,
  };
  const unknownBytes = 4 * product(shape.padded) + BRICK_OVERHEAD_BYTES;
  const chosen = new Set<Candidate | undefined>([undefined]);
  let [slots, entries] = [maxBricks(shape, budget.textureSide), MAX_CHILDREN / 2];
  // The sort is stable, so a parent stays ahead of its children.
  for (const candidate of candidatesOf(layout, fields, demand).sort((a, b) => b.urgency - a.urgency)) {
    const { family, urgency, found, parent, place } = candidate;
    if (!chosen.has(parent)) continue;
    let bytes = 0;
    for (const bricks of found)
      bytes += bricks
        ? bricks.reduce((sum, brick) => sum + bytesOfBrick(brick), 0)
        : family.count * unknownBytes;
    const grid = product(levels[family.level].ratio);
    if (
      parent &&
      (choice.bytes + bytes > demand.bytes || family.count > slots || (grid > entries && !layout.isWhole))
    ) {
      choice.isOverBudget = true;
      // One family that is too large must not keep out all that come after it.
      if (bytes > demand.bytes / 8) continue;
      break;
    }
    chosen.add(candidate);
    choice.chosen.push(family);
    choice.bytes += bytes;
    slots -= family.count;
    entries -= grid;
    const lackedBy = found.flatMap((bricks, field) => (bricks ? [] : field));
    const parents = parent?.found.map((bricks) => bricks?.[place]) ?? [];
    if (lackedBy.length > 0) choice.missing.push({ ...family, urgency, lackedBy, parents });
    else if (!parent || parent.firstNode !== undefined) {
      candidate.firstNode = choice.parents.length;
      for (const [field, bricks = []] of found.entries())
        for (const brick of bricks) choice.fields[field].push(brick);
      for (let n = 0; n < family.count; n++)
        choice.parents.push(parent ? (parent.firstNode as number) + place : -1);
    }
  }
  return choice;
}
