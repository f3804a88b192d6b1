import { boxCount, cellCount, cellsIn } from '../amr/box';
import type { Dataset, Field, MissingAxis, Unit } from '../amr/dataset';
import type { Dust } from '../amr/dust';
import { domainBounds, domainOnLevel } from '../amr/geometry/coordinates';
import { coordinateNames, describeIntegral, measureDimensions } from '../amr/geometry/missing-axes';
import { childMask } from '../amr/hierarchy/child-mask';
import { describeViolation, violationsOf } from '../amr/hierarchy/geometry-rules';
import { inTiles } from '../amr/sampling/leaf-patches';
import type { Attributes } from '../amr/values';
import { product } from '../amr/vec3';

export interface LevelSummary {
  cellSize: number[];
  ratio: number[];
  patches: number;
  cells: number;
  leafCells: number;
  /** The fraction of the domain's cells that this level's patches cover. */
  coveredShare: number;
}

/** All that is known without reading a value, as plain data. Vectors have `dimensions` entries. */
export interface Summary {
  name: string;
  format: string;
  dimensions: number;
  geometry: string;
  /** The names of the domain's axes, such as r, theta, phi. */
  coordinates: string[];
  /** 3 if cells have a volume, as those of an r-z grid do; else 2 or 1. */
  measureDimensions: number;
  domain: { min: number[]; max: number[] };
  /** The axes that a slice cuts across. */
  slice?: MissingAxis[];
  /** What a field's integral is over, in words. */
  integralOver?: string;
  periodic: boolean[];
  time?: number;
  redshift?: number;
  lengthUnit?: Unit;
  timeUnit?: Unit;
  levels: LevelSummary[];
  leafCells: number;
  fields: Field[];
  particles: { name: string; count: number; attributes: string[] }[];
  dust?: Dust[];
  attributes: Attributes;
  notes: string[];
  /** The notes that change what the data means. */
  warnings: string[];
  breaches: string[];
}

function countLeafCells(whole: Dataset, level: number, cells: number): number {
  // In a valid grid, each finer patch covers whole cells of its own, so no mask is needed.
  const finer = whole.levels[level + 1];
  if (!finer || (whole.leavesOnly && violationsOf(whole).length === 0)) return cells;
  if (violationsOf(whole).length === 0) return cells - cellsIn([finer]) / product(finer.ratio);
  const dataset = inTiles(whole);
  let leafCells = 0;
  for (let patch = 0; patch < boxCount(dataset.levels[level].boxes); patch++) {
    const mask = childMask(dataset, level, patch);
    for (let n = 0; n < mask.length; n++) leafCells += mask[n];
  }
  return leafCells;
}

function summariseLevel(dataset: Dataset, level: number): LevelSummary {
  const { boxes, cellSize, ratio } = dataset.levels[level];
  const cells = cellsIn([{ boxes }]);
  return {
    cellSize: cellSize.slice(0, dataset.dimensions),
    ratio: ratio.slice(0, dataset.dimensions),
    patches: boxCount(boxes),
    cells,
    leafCells: countLeafCells(dataset, level, cells),
    coveredShare: cells / cellCount(domainOnLevel(dataset, level)),
  };
}

export function summarise(dataset: Dataset): Summary {
  const { name, format, dimensions, time, redshift, lengthUnit, timeUnit, fields, attributes, notes } =
    dataset;
  const { min, max } = dataset.curvilinear?.cartesian ?? domainBounds(dataset);
  const levels = dataset.levels.map((_, level) => summariseLevel(dataset, level));
  const slice = dataset.missingAxes?.flatMap((axis) => (axis?.at === undefined ? [] : [axis])) ?? [];
  return {
    name,
    format,
    dimensions,
    geometry: dataset.curvilinear?.name ?? 'Cartesian',
    coordinates: coordinateNames(dataset),
    measureDimensions: measureDimensions(dataset),
    domain: { min: min.slice(0, dimensions), max: max.slice(0, dimensions) },
    slice: slice.length > 0 ? slice : undefined,
    integralOver: dimensions > 0 ? describeIntegral(dataset) : undefined,
    periodic: dataset.periodic.slice(0, dimensions),
    time,
    redshift,
    lengthUnit,
    timeUnit,
    levels,
    leafCells: levels.reduce((sum, level) => sum + level.leafCells, 0),
    fields,
    particles: dataset.particles.map((set) => ({
      name: set.name,
      count: set.count,
      attributes: set.attributes.map((attribute) => attribute.name),
    })),
    dust: dataset.dust,
    attributes,
    notes,
    warnings: dataset.warnings ?? [],
    breaches: violationsOf(dataset).map(describeViolation),
  };
}
