import { boxCount } from '../amr/box';
import type { Dataset } from '../amr/dataset';
import { type FieldSurvey, FieldSurveyor } from '../amr/field-survey';
import { leafPatches } from '../amr/leaf-patches';
import { describeGaps } from '../amr/statistics';
import { withoutSolid } from '../amr/without-solid';
import { averageDown } from './average-down';
import type { BrickLevel } from './brick';
import { BrickFiller } from './brick-filler';
import { type Encoding, encodingFor, survivesUnchanged, UNCHANGED } from './encoding';
import { fillGhostCells } from './ghost-cells';
import type { Plan } from './plan';

export interface FilledLevels {
  levels: BrickLevel[];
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

function readIntoBricks(
  dataset: Dataset,
  field: string,
  plan: Plan,
  encoding: Encoding,
  onProgress: OnProgress,
): { levels: BrickLevel[]; survey: FieldSurvey } {
  const filler = new BrickFiller(dataset, plan, encoding);
  const surveyor = new FieldSurveyor(dataset, field);
  const patches = dataset.levels.reduce((sum, { boxes }) => sum + boxCount(boxes), 0);
  const label = `Reading ${field}`;
  let done = 0;
  for (const patch of leafPatches(dataset, field)) {
    surveyor.add(patch);
    filler.add(patch);
    onProgress(label, ++done / patches);
  }
  return { levels: filler.finish(), survey: surveyor.finish() };
}

/** Reads a field into bricks and cuts the holes for finer levels. */
export function fillLevels(source: Dataset, field: string, plan: Plan, onProgress: OnProgress): FilledLevels {
  const solid = source.solidWhereZero === field ? undefined : source.solidWhereZero;
  const dataset = withoutSolid(source);
  let { levels, survey } = readIntoBricks(dataset, field, plan, UNCHANGED, onProgress);
  const encoding = encodingFor(survey);
  const unchanged = survivesUnchanged(survey);
  if (!unchanged) {
    levels.length = 0;
    ({ levels } = readIntoBricks(dataset, field, plan, encoding, onProgress));
  }
  const notes = solid
    ? [
        `Cells where ${solid} is 0 lie in the solid and are not drawn.`,
        ...describeGaps(field, { ...survey, nonFiniteCells: 0 }),
      ]
    : describeGaps(field, survey);
  return {
    levels,
    survey,
    encoding,
    gain: unchanged ? 1 / encoding.scale : 1,
    ...averageDown(levels),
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
