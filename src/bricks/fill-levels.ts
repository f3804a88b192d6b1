import type { Dataset } from '../amr/dataset';
import { type FieldSurvey, joinSurveys } from '../amr/field-survey';
import { describeGaps } from '../amr/statistics';
import { averageDown } from './average-down';
import { type BrickLevel, type BrickStore, brickStore } from './brick-store';
import { type Encoding, encodingFor, survivesUnchanged, UNCHANGED } from './encoding';
import type { FilledShare } from './filled-share';
import { fillGhostCells } from './ghost-cells';
import type { Plan } from './plan';
import { readShare } from './read-share';
import { EVERYTHING } from './shares';

export interface FilledLevels extends BrickStore {
  survey: FieldSurvey;
  encoding: Encoding;
  /** What the bricks' values have yet to be multiplied by to be in that encoding. */
  gain: number;
  hasSharedCells: boolean;
  hasPartCovers: boolean;
  /** Gaps in the field, a sentence each. */
  notes: string[];
}

export type OnProgress = (label: string, share?: number) => void;

/** Cuts the holes for finer levels in a field's bricks. It reads the field unless workers have; it empties `shares`. */
export function fillLevels(
  dataset: Dataset,
  field: string,
  plan: Plan,
  onProgress: OnProgress,
  shares: FilledShare[] = [],
): FilledLevels {
  function readAlone(encoding: Encoding): void {
    shares.length = 0;
    const reading = readShare(dataset, field, plan, EVERYTHING, encoding);
    let step = reading.next();
    for (; !step.done; step = reading.next()) onProgress(`Reading ${field}`, step.value);
    shares.push(step.value);
  }
  // A share cannot know which coarse cells stand in for the patches that another share found missing.
  const hasMissing = shares.length > 1 && shares.some(({ survey }) => survey.missingPatches > 0);
  if (shares.length === 0 || hasMissing) readAlone(UNCHANGED);
  const survey = joinSurveys(shares.map((share) => share.survey));
  const encoding = encodingFor(survey);
  const unchanged = survivesUnchanged(survey);
  if (!unchanged) readAlone(encoding);

  const solid = dataset.solidWhereZero === field ? undefined : dataset.solidWhereZero;
  const notes = solid
    ? [
        `Cells where ${solid} is 0 lie in the solid and are not drawn.`,
        ...describeGaps(field, { ...survey, nonFiniteCells: 0 }),
      ]
    : describeGaps(field, survey);
  const store = brickStore(
    dataset,
    plan,
    shares.splice(0).map(({ arrays }) => arrays),
  );
  return {
    ...store,
    survey,
    encoding,
    gain: unchanged ? 1 / encoding.scale : 1,
    ...averageDown(store.levels),
    notes,
  };
}

/** Fills the ghost cells, coarse levels first. */
export function joinLevels(
  levels: readonly BrickLevel[],
  periodic: readonly boolean[],
  onProgress: OnProgress,
): void {
  const bricks = levels.reduce((sum, level) => sum + level.bricks.length, 0);
  let done = 0;
  for (const level of levels)
    fillGhostCells(level, periodic, () => onProgress('Joining the levels', ++done / bricks));
}
