import type { Dataset } from '../../amr/dataset';
import { withoutSolid } from '../../amr/sampling/leaf-patches';
import type { FieldSummary } from '../../analysis/field-summary';
import { finish } from '../../io/progress';
import type { Brick } from '../brick';
import { chooseBricks, type Demand } from '../cache/choose-bricks';
import { encodingFor } from '../encoding';
import type { BrickLayout, Budget, Family } from '../layout';
import { type FieldBricks, type Volume, volumeOf } from '../volume';
import { BrickBuilder } from './brick-builder';
import { blockKey, LevelReader } from './level-reader';
import { planLayout } from './plan-layout';
import { pyramidOf } from './pyramid';
import { cacheForAll, describeField, summarizeField } from './small-output';

// A whole field at once, on the caller's thread: for checks and benchmarks, which have no session.

export interface BuiltField {
  volume: Volume;
  fieldSummary: FieldSummary;
  /** What the picture leaves out, a sentence each. */
  notes: string[];
}

export interface BuiltColor extends Omit<BuiltField, 'volume'> {
  layer: FieldBricks;
}

function buildAll(dataset: Dataset, field: string, layout: BrickLayout, demand: Demand): BuiltField {
  const [drawn, patches, pyramid] = [withoutSolid(dataset), cacheForAll(dataset), pyramidOf(dataset)];
  const fieldSummary = finish(summarizeField(drawn, field, patches));
  const encoding = encodingFor(fieldSummary);
  const builder = new BrickBuilder(
    pyramid,
    new LevelReader(pyramid, drawn, field, patches),
    layout,
    encoding,
  );
  const build = (family: Family, parent?: Brick): Brick[] =>
    finish(builder.batch([{ ...family, parentValues: parent?.values }], fieldSummary)).families[0];
  const { fields, parents, isOverBudget } = chooseBricks(layout, [build], demand);
  const volume = volumeOf(layout, { encoding, bricks: fields[0] }, parents);
  const loss = isOverBudget ? ['The finest levels do not fit in the budget.'] : [];
  return { volume, fieldSummary, notes: [...loss, ...describeField(dataset, fieldSummary)] };
}

const coarseFirst = ({ level }: Brick): number => 1 / (1 + level);

/** The bricks of a field, as far down as they fit. */
export function buildVolume(dataset: Dataset, field: string, budget: Budget): BuiltField {
  const layout = planLayout(dataset, budget);
  return buildAll(dataset, field, layout, {
    urgency: coarseFirst,
    bytes: layout.isWhole ? Infinity : budget.bytes,
  });
}

/** A second field, with a brick for each node of a volume from `buildVolume`. */
export function buildColorLayer(dataset: Dataset, field: string, volume: Volume): BuiltColor {
  const parents = volume.bricks.filter((_, node) => volume.tree.firstChild[node] >= 0);
  const keys = new Set(parents.map(({ level, at }) => blockKey(level, at)));
  const urgency = (brick: Brick): number =>
    keys.has(blockKey(brick.level, brick.at)) ? coarseFirst(brick) : 0;
  const {
    volume: { encoding, bricks },
    ...rest
  } = buildAll(dataset, field, volume, { urgency, bytes: Infinity });
  return { ...rest, layer: { encoding, bricks } };
}
