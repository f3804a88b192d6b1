import { withPatches } from '../amr/chosen-patches';
import { domainBounds } from '../amr/coordinates';
import type { Dataset } from '../amr/dataset';
import { embeddingOf } from '../amr/embedding';
import type { FieldSurvey } from '../amr/field-survey';
import { product, vec3 } from '../amr/vec3';
import { bricksAcross } from './brick';
import { fillLevels, joinLevels, type OnProgress } from './fill-levels';
import type { FilledShare } from './filled-share';
import { packBricks } from './pack';
import { type Budget, describeLoss, planBricks } from './plan';
import type { Volume } from './volume';

export type { OnProgress };

export interface BuiltField {
  volume: Volume;
  survey: FieldSurvey;
  /** What the picture leaves out, a sentence each. */
  notes: string[];
}

export function buildVolume(
  whole: Dataset,
  field: string,
  budget: Budget,
  onProgress: OnProgress = () => {},
  shares?: FilledShare[],
): BuiltField {
  const dataset = withPatches(whole, budget.patches);
  const embedding = embeddingOf(dataset);
  if (dataset.curvilinear && !embedding)
    throw new Error(`The shape of a ${dataset.curvilinear.name} grid is not known.`);
  const plan = planBricks(dataset, budget);
  const filled = fillLevels(dataset, field, plan, onProgress, shares);
  const { levels, survey, encoding, gain, hasSharedCells, hasPartCovers, notes } = filled;
  joinLevels(levels, dataset.periodic, onProgress);

  const rootGrid = bricksAcross(plan.shape, levels[0].domainCells);
  const volume: Volume = {
    dimensions: dataset.dimensions,
    corner: domainBounds(dataset).min,
    embedding,
    budget,
    shape: plan.shape,
    rootCells: levels[0].domainCells,
    rootCoarsening: plan.rootCoarsening,
    levels: levels.map(({ ratio }, level) => ({
      ratio,
      cellSize: vec3((axis) => dataset.levels[level].cellSize[axis] * plan.rootCoarsening[axis]),
    })),
    hasSharedCells,
    hasGaps: hasPartCovers || levels[0].bricks.length < product(rootGrid),
    encoding,
    ...packBricks(filled, gain, budget.textureSide),
  };
  return {
    volume,
    survey: { ...survey, provisional: dataset !== whole },
    notes: [...describeLoss(dataset, plan), ...notes],
  };
}
