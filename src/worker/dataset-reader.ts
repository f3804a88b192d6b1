import { transfer } from 'comlink';
import { canLeaveOutPatches } from '../amr/chosen-patches';
import type { Dataset } from '../amr/dataset';
import { type Embedding, embeddingOf } from '../amr/embedding';
import { gridMark } from '../amr/fingerprint';
import { type ParticleValue, particleSet, particleValues } from '../amr/particles';
import { type Summary, summarise } from '../amr/summary';
import { type BuiltField, buildVolume, type OnProgress } from '../bricks/build-volume';
import { type BuiltLayer, buildColorLayer, type Layout } from '../bricks/color-layer';
import { buildCloud, type ParticleCloud, type ParticleRequest } from '../bricks/particle-cloud';
import type { Budget } from '../bricks/plan';
import { buffersOf } from '../bricks/volume';
import { knownOutputs, type Opened, openDataset, timeOfOutput } from '../formats/open';
import { type DroppedFile, droppedFiles } from '../io/dropped-files';
import type { FileSet } from '../io/file-set';
import { urlFiles } from '../io/url-files';
import { budgeted } from './budgeted';
import { measurements } from './measurements';
import { holdDataset, withDataset, worded } from './open-dataset';
import { throttled } from './throttled';

export type Input = { files: DroppedFile[] } | { urls: string[] };

export interface Description extends Omit<Opened, 'dataset'> {
  summary: Summary;
  gridMark: string;
  embedding?: Embedding;
  patches: Pick<Dataset, 'dimensions' | 'origin' | 'domain' | 'levels'>;
  /** A picture is sound with only some of the patches. */
  canLeaveOutPatches: boolean;
}

let selection: FileSet | undefined;

/** One worker reads one selection. */
function filesOf(input: Input): FileSet {
  selection ??= 'files' in input ? droppedFiles(input.files) : urlFiles(input.urls);
  return selection;
}

/** Reading is synchronous, so the page cancels it by ending the worker. */
export const datasetReader = {
  ...measurements,

  async open(
    input: Input,
    name: string,
    wanted: string | undefined,
    onProgress: OnProgress,
  ): Promise<Description> {
    try {
      const opened = await openDataset(filesOf(input), wanted, throttled(onProgress));
      const { dataset } = opened;
      holdDataset(dataset);
      const { dimensions, origin, domain, levels } = dataset;
      return {
        path: opened.path,
        outputs: opened.outputs,
        unpacked: opened.unpacked,
        summary: summarise(dataset),
        gridMark: gridMark(dataset),
        embedding: embeddingOf(dataset),
        canLeaveOutPatches: canLeaveOutPatches(dataset),
        patches: {
          dimensions,
          origin,
          domain,
          levels: levels.map(({ cellSize, ratio, boxes }) => ({ cellSize, ratio, boxes })),
        },
      };
    } catch (error) {
      throw worded(error, name);
    }
  },

  knownOutputs: (): Opened['outputs'] => (selection ? knownOutputs(selection) : []),

  async timeOf(input: Input, name: string, path: string): Promise<Pick<Dataset, 'time' | 'redshift'>> {
    try {
      return await timeOfOutput(filesOf(input), path);
    } catch (error) {
      throw worded(error, name);
    }
  },

  buildColor(field: string, layout: Layout, onProgress: OnProgress): BuiltLayer {
    const report = throttled(onProgress);
    const built = withDataset((dataset) =>
      buildColorLayer(budgeted(dataset, field, layout.budget, report), field, layout, report),
    );
    return transfer(built, [built.layer.values.data.buffer]);
  },

  particles(request: ParticleRequest): ParticleCloud {
    const cloud = withDataset((dataset) => buildCloud(dataset, request));
    return transfer(cloud, [cloud.data.buffer, cloud.indices.buffer]);
  },

  particle: (set: string, index: number): ParticleValue[] =>
    withDataset((dataset) => particleValues(particleSet(dataset, set), index)),

  build(field: string, budget: Budget, onProgress: OnProgress): BuiltField {
    const report = throttled(onProgress);
    const built = withDataset((dataset) =>
      buildVolume(budgeted(dataset, field, budget, report), field, budget, report),
    );
    return transfer(built, buffersOf(built.volume));
  },
};
