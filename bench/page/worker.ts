import { expose } from 'comlink';
import { summarise } from '../../src/analysis/dataset-summary';
import { type BuiltField, buildColorLayer, buildVolume } from '../../src/bricks/build/build-volume';
import type { FieldBricks } from '../../src/bricks/volume';
import { openDataset } from '../../src/formats/open';
import { ReadContext } from '../../src/io/read-context';
import { urlFiles } from '../../src/io/remote/url-files';
import type { PatchGeometry } from '../../src/render/frame/outline-boxes';
import { collapsingCloud } from '../../src/render/self-test/nested-cubes';
import type { Space } from '../../src/view/camera/camera';
import { spaceOf } from '../../src/view/camera/camera';
import { type Resample, resample } from './resample';

export interface Loaded extends BuiltField {
  color?: FieldBricks;
  space: Space;
  patches: PatchGeometry;
  resample?: Resample;
}

const BUDGET_BYTES = 2 ** 30;

/** If `resampled` is given, also resamples that fraction of each side onto a uniform grid. */
async function load(
  source: string,
  [field, colorField]: string[],
  textureSide: number,
  resampled?: number,
): Promise<Loaded> {
  const dataset = source.startsWith('deep ')
    ? collapsingCloud(Number(source.slice(5)))
    : (await openDataset(urlFiles([`${location.origin}/${source}`], new ReadContext()))).dataset;
  const { dimensions, origin, levels } = dataset;
  const budget = { bytes: BUDGET_BYTES, textureSide };
  const built = buildVolume(dataset, field, budget);
  return {
    ...built,
    color: colorField ? buildColorLayer(dataset, colorField, built.volume).layer : undefined,
    space: spaceOf(summarise(dataset)),
    patches: {
      dimensions,
      origin,
      levels: levels.map(({ cellSize, ratio, boxes }) => ({ cellSize, ratio, boxes })),
    },
    resample: resampled === undefined ? undefined : resample(dataset, field, resampled),
  };
}

export type Load = typeof load;

expose(load);
