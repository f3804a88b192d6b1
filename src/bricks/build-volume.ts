import { boxCount } from '../amr/box';
import { domainBounds } from '../amr/coordinates';
import type { Dataset } from '../amr/dataset';
import { type FieldSurvey, FieldSurveyor } from '../amr/field-survey';
import { leafPatches, readPatch } from '../amr/leaf-patches';
import { describeGaps } from '../amr/statistics';
import { vec3 } from '../amr/vec3';
import { averageDown } from './average-down';
import type { BrickLevel } from './brick';
import { BrickFiller } from './brick-filler';
import { type Encoding, encodingFor, survivesUnchanged, UNCHANGED } from './encoding';
import { fillGhostCells } from './ghost-cells';
import { packBricks } from './pack';
import { type Budget, describeLoss, type Plan, planBricks } from './plan';
import type { Volume } from './volume';

export interface BuiltField {
  volume: Volume;
  survey: FieldSurvey;
  /** What the picture leaves out, a sentence each. */
  notes: string[];
}

export type OnProgress = (label: string, share?: number) => void;

/** Cells inside an embedded boundary hold placeholders, which would set the range. */
function withoutSolid(dataset: Dataset, solidWhereZero: string): Dataset {
  return {
    ...dataset,
    readPatch(level, patch, field) {
      const values = readPatch(dataset, level, patch, field);
      const open = readPatch(dataset, level, patch, solidWhereZero);
      return values && open ? values.map((value, n) => (open[n] === 0 ? Number.NaN : value)) : values;
    },
  };
}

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

export function buildVolume(
  source: Dataset,
  field: string,
  budget: Budget,
  onProgress: OnProgress = () => {},
): BuiltField {
  if (source.curvilinear) throw new Error('Only even Cartesian grids have bricks.');
  const solid = source.solidWhereZero === field ? undefined : source.solidWhereZero;
  const dataset = solid ? withoutSolid(source, solid) : source;
  const plan = planBricks(dataset, budget);

  let { levels, survey } = readIntoBricks(dataset, field, plan, UNCHANGED, onProgress);
  const encoding = encodingFor(survey);
  const unchanged = survivesUnchanged(survey);
  if (!unchanged) {
    levels.length = 0;
    ({ levels } = readIntoBricks(dataset, field, plan, encoding, onProgress));
  }

  const hasSharedCells = averageDown(levels);
  const bricks = levels.reduce((sum, level) => sum + level.bricks.length, 0);
  let done = 0;
  for (const level of levels) {
    fillGhostCells(level, dataset.periodic, () => onProgress('Joining the levels', ++done / bricks));
  }

  const { min, max } = domainBounds(dataset);
  const volume: Volume = {
    dimensions: dataset.dimensions,
    corner: min,
    size: vec3((axis) => max[axis] - min[axis]),
    shape: plan.shape,
    rootCells: levels[0].domainCells,
    levels: levels.map(({ ratio }, level) => ({
      ratio,
      cellSize: vec3((axis) => dataset.levels[level].cellSize[axis] * plan.rootCoarsening[axis]),
    })),
    hasSharedCells,
    encoding,
    ...packBricks(levels, unchanged ? 1 / encoding.scale : 1, budget.textureSide),
  };
  const gaps = solid
    ? [
        `Cells where ${solid} is 0 lie in the solid and are not drawn.`,
        ...describeGaps(field, { ...survey, nonFiniteCells: 0 }),
      ]
    : describeGaps(field, survey);
  return { volume, survey, notes: [...describeLoss(dataset, plan), ...gaps] };
}
