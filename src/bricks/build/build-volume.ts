import type { Dataset } from '../../amr/dataset';
import { withoutSolid } from '../../amr/sampling/leaf-patches';
import type { FieldSummary } from '../../analysis/field-summary';
import { finish } from '../../io/progress';
import type { Brick } from '../brick';
import { chooseBricks } from '../cache/choose-bricks';
import { encodingFor } from '../encoding';
import type { BrickLayout, Budget, Family } from '../layout';
import { type FieldBricks, type Volume, volumeOf } from '../volume';
import { BrickBuilder } from './brick-builder';
import { LevelReader } from './level-reader';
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

function buildAll(dataset: Dataset, field: string, layout: BrickLayout): BuiltField {
  const [drawn, patches, pyramid] = [withoutSolid(dataset), cacheForAll(dataset), pyramidOf(dataset)];
  const fieldSummary = finish(summarizeField(drawn, field, patches));
  const encoding = encodingFor(fieldSummary);
  const builder = new BrickBuilder(
    pyramid,
    new LevelReader(pyramid, drawn, field, patches),
    layout,
    encoding,
  );
  const build = (family: Family): Brick[] => finish(builder.batch([family], fieldSummary)).families[0];
  const { fields, parents } = chooseBricks(layout, [build], {
    urgency: () => 1,
    bytes: Number.POSITIVE_INFINITY,
  });
  const volume = volumeOf(layout, { encoding, bricks: fields[0] }, parents);
  return { volume, fieldSummary, notes: describeField(dataset, fieldSummary) };
}

/** Every brick of a field. The budget only decides their size, and whether there are base levels. */
export const buildVolume = (dataset: Dataset, field: string, budget: Budget): BuiltField =>
  buildAll(dataset, field, planLayout(dataset, budget));

/** A second field, with a brick for each node of a volume from `buildVolume`. */
export function buildColorLayer(dataset: Dataset, field: string, layout: BrickLayout): BuiltColor {
  const { volume, ...rest } = buildAll(dataset, field, layout);
  return { ...rest, layer: { encoding: volume.encoding, bricks: volume.bricks } };
}
