import type { Dataset } from '../../amr/dataset';
import { mappingOf } from '../../amr/geometry/coordinate-mapping';
import { domainBounds } from '../../amr/geometry/coordinates';
import { withPatches } from '../../amr/sampling/patch-selection';
import { product, vec3 } from '../../amr/vec3';
import type { FieldSummary } from '../../analysis/field-summary';
import type { Steps } from '../../io/progress';
import { finish } from '../../io/progress';
import { bricksAcross } from '../brick';
import { type Budget, describeLoss, planBricks } from '../plan';
import type { Volume } from '../volume';
import { fillLevels } from './fill-levels';
import { fillGhostCells } from './ghost-cells';
import { packBricks } from './pack';
import type { FilledPartition } from './partitions';

export interface BuiltField {
  volume: Volume;
  fieldSummary: FieldSummary;
  /** What the picture leaves out, a sentence each. */
  notes: string[];
}

export function* buildVolumeSteps(
  whole: Dataset,
  field: string,
  budget: Budget,
  partitions?: FilledPartition[],
): Steps<BuiltField> {
  const dataset = withPatches(whole, budget.patches);
  const mapping = mappingOf(dataset);
  if (dataset.curvilinear && !mapping)
    throw new Error(`The shape of a ${dataset.curvilinear.name} grid is not known.`);
  const plan = planBricks(dataset, budget);
  const filled = yield* fillLevels(dataset, field, plan, partitions);
  const { levels, fieldSummary, encoding, gain, hasSharedCells, hasPartialCoverage, notes } = filled;
  yield* fillGhostCells(levels, dataset.periodic);

  const rootGrid = bricksAcross(plan.shape, levels[0].domainCells);
  const volume: Volume = {
    dimensions: dataset.dimensions,
    corner: domainBounds(dataset).min,
    mapping,
    budget,
    baseLevels: budget.baseRatio ? 1 : 0,
    shape: plan.shape,
    rootCells: levels[0].domainCells,
    rootCoarsening: plan.rootCoarsening,
    levels: levels.map(({ ratio }, level) => ({
      ratio,
      cellSize: vec3((axis) => dataset.levels[level].cellSize[axis] * plan.rootCoarsening[axis]),
    })),
    hasSharedCells,
    hasGaps: hasPartialCoverage || levels[0].bricks.length < product(rootGrid),
    encoding,
    ...packBricks(filled, gain, budget.textureSide),
  };
  return {
    volume,
    fieldSummary: { ...fieldSummary, provisional: dataset !== whole },
    notes: [...describeLoss(dataset, plan), ...notes],
  };
}

export const buildVolume = (...given: Parameters<typeof buildVolumeSteps>): BuiltField =>
  finish(buildVolumeSteps(...given));
