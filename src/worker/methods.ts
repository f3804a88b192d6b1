import type { Dataset, GridHierarchy } from '../amr/dataset';
import type { CoordinateMapping } from '../amr/geometry/coordinate-mapping';
import { mappingOf } from '../amr/geometry/coordinate-mapping';
import type { ParticleValue } from '../amr/geometry/particles';
import { particleSet, particleValues } from '../amr/geometry/particles';
import type { ValueMap } from '../amr/geometry/value-map';
import { withoutSolid } from '../amr/sampling/leaf-patches';
import type { Vec3 } from '../amr/vec3';
import type { Summary } from '../analysis/dataset-summary';
import { summarise } from '../analysis/dataset-summary';
import type { Extremes } from '../analysis/field-summary';
import { gridHash } from '../analysis/fingerprint';
import type { LineSample } from '../analysis/line-samples';
import { sampleLineSteps } from '../analysis/line-samples';
import type { Probe } from '../analysis/probe';
import { probeSpace } from '../analysis/probe';
import type { Profile, Spacing } from '../analysis/radial-bins';
import { radialProfileSteps } from '../analysis/radial-profile';
import type { BrickBatch } from '../bricks/brick';
import { isSmall } from '../bricks/build/plan-layout';
import { packBatch } from '../bricks/cache/brick-codec';
import type { Budget } from '../bricks/layout';
import type { ParticleCloud, ParticleRequest } from '../bricks/particle-cloud';
import { buildCloud } from '../bricks/particle-cloud';
import type { Shard } from '../bricks/pass/field-pass';
import type { Seed } from '../bricks/pass/field-sample';
import type { PassResult } from '../bricks/pass/kept-pass';
import type { DataRequest } from '../export/request/data-request';
import { withFormulas } from '../fields/with-formulas';
import type { Opened } from '../formats/open';
import { knownOutputs, timeOfOutput } from '../formats/open';
import type { FileSet } from '../io/file-set';
import type { Steps } from '../io/progress';
import { BlobFile } from './blob-file';
import type { ExportedData } from './data-exporter';
import type { BrickRequest, FieldRequest, OutputBricks, PassRequest, Survey } from './output-bricks';
import type { Job } from './protocol';
import { QUERIES } from './queries';
import type { ServerCall } from './server-messages';

/** What the page knows of an output without reading a value. */
export interface DatasetDescription extends Omit<Opened, 'dataset'> {
  summary: Summary;
  gridHash: string;
  mapping?: CoordinateMapping;
  patches: GridHierarchy;
  /** It is read whole before its first picture. */
  isSmall: boolean;
}

export interface SelectionContext {
  files: FileSet;
}

export interface OutputContext extends Opened, SelectionContext {
  builder: OutputBricks;
  /** For methods that do not return `Steps`. */
  job: Job;
}

function gridOf({ dimensions, origin, domain, levels }: GridHierarchy): GridHierarchy {
  return {
    dimensions,
    origin,
    domain,
    levels: levels.map(({ cellSize, ratio, boxes }) => ({ cellSize, ratio, boxes })),
  };
}

const asDrawn = (dataset: Dataset, field: string): Dataset => withoutSolid(withFormulas(dataset, [field]));

/** Methods on the selection of files. They do not change which output the reader has open. */
export const SELECTION_METHODS = {
  knownOutputs: ({ files }: SelectionContext): Opened['outputs'] => knownOutputs(files),

  timeOf: ({ files }: SelectionContext, path: string): Promise<Pick<Dataset, 'time' | 'redshift'>> =>
    timeOfOutput(files, path),
};

/**
 * Methods on one output. Points are Cartesian, and fields may be formulas. A method that returns `Steps` yields to more
 * urgent requests.
 */
export const OUTPUT_METHODS = {
  ...QUERIES,

  open({ dataset, path, outputs, unpacked }: OutputContext): DatasetDescription {
    return {
      path,
      outputs,
      unpacked,
      summary: summarise(dataset),
      gridHash: gridHash(dataset),
      mapping: mappingOf(dataset),
      patches: gridOf(dataset),
      isSmall: isSmall(dataset),
    };
  },

  survey: ({ builder }: OutputContext, request: FieldRequest, budget: Budget): Steps<Survey> =>
    builder.survey(request, budget),

  seekMaximum: (
    { builder }: OutputContext,
    request: FieldRequest,
    trustsMeans: boolean,
    seeds: Seed[],
  ): Steps<Extremes> => builder.seekMaximum(request, trustsMeans, seeds),

  needsShards: async ({ builder }: OutputContext, request: PassRequest): Promise<boolean> =>
    (await builder.pass(request)).needsShards(),

  async passShard({ builder }: OutputContext, request: PassRequest, shard: Shard): Promise<Steps<boolean>> {
    return builder.whileBusy(await (await builder.pass(request)).shard(shard));
  },

  async finishPass({ builder }: OutputContext, request: PassRequest): Promise<Steps<PassResult>> {
    return builder.whileBusy(await (await builder.pass(request)).finish());
  },

  bricks: ({ builder }: OutputContext, request: BrickRequest): Promise<Steps<BrickBatch>> =>
    builder.bricks(request),

  /** For the command's server: the bricks as a message to the page. */
  async packedBricks({ builder, files }: OutputContext, request: BrickRequest): Promise<Steps<Uint8Array>> {
    const [{ framed }, steps] = [await import('./server-messages'), await builder.bricks(request)];
    const { deflate } = files.context.host;
    if (!deflate) throw new Error('This reader cannot compress.');
    return (function* () {
      return framed({ part: packBatch(yield* steps, builder.layoutFor(request.budget).shape) }, deflate);
    })();
  },

  async callServer(
    { path, dataset: { name }, job }: OutputContext,
    call: Pick<ServerCall, 'visit' | 'method' | 'args'>,
  ): Promise<{ value: unknown } | undefined> {
    return (await import('./server-call')).callServer({ path, name }, call, job);
  },

  particles: ({ dataset }: OutputContext, request: ParticleRequest): ParticleCloud =>
    buildCloud(dataset, request),

  particle: ({ dataset }: OutputContext, set: string, index: number): ParticleValue[] =>
    particleValues(particleSet(dataset, set), index),

  probe: ({ dataset }: OutputContext, point: Vec3, fields: string[]): Probe | undefined =>
    probeSpace({ ...withFormulas(dataset, fields), fields: fields.map((name) => ({ name })) }, point),

  line: ({ dataset }: OutputContext, field: string, from: Vec3, to: Vec3): Steps<LineSample[]> =>
    sampleLineSteps(asDrawn(dataset, field), field, from, to),

  profile: (
    { dataset }: OutputContext,
    field: string,
    from: Vec3,
    to: Vec3,
    spacing: Spacing,
  ): Steps<Profile> => radialProfileSteps(asDrawn(dataset, field), field, from, to, spacing),

  async pixels({ dataset }: OutputContext, map: ValueMap): Promise<Steps<Float64Array>> {
    return (await import('../export/values/map-values')).mapValuesSteps(dataset, map);
  },

  /** The pixels' values as a FITS file, with notes for the user. */
  async values({ dataset }: OutputContext, map: ValueMap): Promise<Steps<{ blob: Blob; notes: string[] }>> {
    const { writeValues } = await import('../export/values/values-fits');
    return (function* () {
      const file = new BlobFile();
      const notes = yield* writeValues(dataset, map, file);
      return { blob: new Blob([file.blob()], { type: 'image/fits' }), notes };
    })();
  },

  /** The writers cannot yield, so an export gets a reader of its own. */
  async exportData(
    { dataset, job }: OutputContext,
    request: DataRequest,
    stem: string,
  ): Promise<ExportedData> {
    return (await import('./data-exporter')).exportDataset(dataset, request, stem, job.onProgress);
  },
};

type Methods = typeof SELECTION_METHODS & typeof OUTPUT_METHODS;
export type Method = keyof Methods;
export type ArgumentsOf<Name extends Method> =
  Parameters<Methods[Name]> extends [unknown, ...infer Rest] ? Rest : never;
type Finished<Value> = Value extends Steps<infer Result> ? Result : Value;
export type ResultOf<Name extends Method> = Finished<Awaited<ReturnType<Methods[Name]>>>;

const buffersOfBatch = (batch: Partial<BrickBatch> | undefined): ArrayBufferLike[] =>
  (batch?.families ?? [])
    .flat()
    .flatMap(({ values, mask }) => (mask ? [values.buffer, mask.buffer] : values.buffer));

/** The arrays of a result that a worker transfers instead of copying. */
export const BUFFERS: { [Name in Method]?: (result: ResultOf<Name>) => ArrayBufferLike[] } = {
  bricks: buffersOfBatch,
  packedBricks: ({ buffer }) => [buffer],
  callServer: (answer) => buffersOfBatch(answer?.value as Partial<BrickBatch> | undefined),
  particles: ({ data, indices }) => [data.buffer, indices.buffer],
};
