import { LRUCache } from 'lru-cache';
import { patchesIn } from '../amr/box';
import type { CoordinateMapping } from '../amr/geometry/coordinate-mapping';
import type { Summary } from '../analysis/dataset-summary';
import { BrickCache } from '../bricks/cache/brick-cache';
import type { Budget } from '../bricks/layout';
import type { DataRequest } from '../export/request/data-request';
import type { ServerWait } from '../io/read-context';
import { servedFolderOf } from '../io/remote/addresses';
import type { Space } from '../view/camera/camera';
import { spaceOf } from '../view/camera/camera';
import type { BrickSource } from '../worker/brick-source';
import type { ExportedData } from '../worker/data-exporter';
import type { ArgumentsOf, DatasetDescription, Method, ResultOf } from '../worker/methods';
import type { Connect, Job, SourceInput } from '../worker/protocol';
import { cancellation } from '../worker/protocol';
import type { ClientOptions } from '../worker/reader-client';
import { ReaderClient } from '../worker/reader-client';
import { ReaderPool, readersFor } from '../worker/reader-pool';
import { ServerSource } from '../worker/server-source';
import { FieldStream } from './field-stream';
import type { SeriesStep } from './outputs';

/** What a session needs from the program that it runs in. */
export interface Platform {
  connect: Connect;
  /** The base of relative URLs. */
  baseUrl?: string;
  cores: number;
  /** The computer's memory in GiB, as far as it is known. */
  memory: number;
}

/** Starts with one reference, its creator's, and is disposed when the last is released. */
export abstract class RefCounted {
  private references = 1;

  retain(): this {
    this.references++;
    return this;
  }

  release(): void {
    if (--this.references === 0) this.dispose();
  }

  protected abstract dispose(): void;
}

/** A field's summary takes up to 1.5 MB, and a patch of a hierarchy 48 bytes. */
const MAX_STREAMS = 32;
const MAX_KNOWN_PATCHES = 500_000;
const PATCHES_FOR_AN_OUTPUT = 2000;

/** One selection of files, with the readers of its outputs and all that has been read. Sessions can share it. */
export class DataSource extends RefCounted {
  readonly cache = new BrickCache();
  readonly streams = new LRUCache<string, FieldStream>({ max: MAX_STREAMS });
  /** Tells the command's server that the files were opened anew, and may have changed. */
  readonly visit = Math.random().toString(36).slice(2);
  private readonly descriptions = new LRUCache<string, DatasetDescription>({
    maxSize: MAX_KNOWN_PATCHES,
    sizeCalculation: ({ patches }) => patchesIn(patches.levels) + PATCHES_FOR_AN_OUTPUT,
  });
  private readonly readers = new Set<ReaderClient>();
  /** An idle reader that a series keeps, because it has searched the selection and unpacked its archives. */
  private spare?: ReaderClient;
  private keepsSpare = true;
  private readonly waitListeners = new Set<() => void>();

  constructor(
    readonly platform: Platform,
    readonly input: SourceInput,
    /** The name for messages until a dataset's own name is known. */
    readonly name: string,
    /** The URLs as a link gives them. Empty for files from this computer. */
    readonly addresses: string[] = [],
  ) {
    super();
  }

  /** Opens the output of that path or name, or else the newest. The caller holds the reference to it. */
  async open(output: string | undefined, job: Job, name = this.name): Promise<OpenDataset> {
    const reader = this.spare ?? this.startReader();
    this.spare = undefined;
    try {
      // The reader opens an output that is known already only when it is asked for more of it.
      const known = output === undefined ? undefined : this.descriptions.get(output);
      const description = known ?? (await reader.request('open', [], { ...job, output, name }));
      this.descriptions.set(description.path, description);
      this.keepsSpare = description.outputs.length > 1;
      return new OpenDataset(this.retain(), description, reader);
    } catch (error) {
      this.takeBack(reader);
      throw error;
    }
  }

  /** Lists the outputs, even of a selection that failed to open. */
  knownOutputs(job: Job): Promise<DatasetDescription['outputs']> {
    return this.spareReader().request('knownOutputs', [], job);
  }

  timeOf({ path, name }: SeriesStep, job: Job): Promise<Pick<SeriesStep, 'time' | 'redshift'>> {
    return this.spareReader().request('timeOf', [path], { ...job, name });
  }

  /** The server that one of the readers is waiting for. */
  get serverWait(): ServerWait | undefined {
    return [...this.readers].find(({ serverWait }) => serverWait)?.serverWait;
  }

  /** Returns the function that unsubscribes. */
  onServerWait(listener: () => void): () => void {
    this.waitListeners.add(listener);
    return () => this.waitListeners.delete(listener);
  }

  cancelWaiting(): void {
    for (const reader of this.readers) if (reader.serverWait) reader.cancelAll();
  }

  startReader(options: Pick<ClientOptions, 'role' | 'retries'> = {}): ReaderClient {
    const { platform, input, name, waitListeners } = this;
    const onServerWait = (): void => {
      for (const listener of waitListeners) listener();
    };
    const reader = new ReaderClient({ connect: platform.connect, input, name, onServerWait, ...options });
    this.readers.add(reader);
    return reader;
  }

  stopReader(reader: ReaderClient): void {
    this.readers.delete(reader);
    reader.close();
  }

  takeBack(reader: ReaderClient): void {
    if (!this.readers.has(reader)) return;
    if (this.spare || !this.keepsSpare) this.stopReader(reader);
    else {
      reader.cancelAll();
      this.spare = reader;
    }
  }

  protected dispose(): void {
    for (const reader of this.readers) this.stopReader(reader);
    this.cache.trim(0);
  }

  private spareReader(): ReaderClient {
    this.spare ??= this.startReader();
    return this.spare;
  }
}

const MAX_WORKERS = 4;
/** For fewer cells, the server's readers would take longer to start than the files take to come. */
const MIN_CELLS_FOR_SERVER = 2 ** 20;

/** One output of a source, open in a reader. A large one is read by a pool of them. */
export class OpenDataset extends RefCounted implements DatasetDescription {
  declare readonly path: string;
  declare readonly outputs: DatasetDescription['outputs'];
  declare readonly unpacked: boolean;
  declare readonly summary: Summary;
  declare readonly gridHash: string;
  declare readonly mapping?: CoordinateMapping;
  declare readonly patches: DatasetDescription['patches'];
  declare readonly isSmall: boolean;
  readonly bricks: BrickSource;
  private knownSpace?: Space;
  private isDisposed = false;

  constructor(
    readonly source: DataSource,
    description: DatasetDescription,
    private readonly reader: ReaderClient,
  ) {
    super();
    Object.assign(this, description);
    const { cores, memory } = source.platform;
    const pool = new ReaderPool({
      output: this.path,
      name: this.summary.name,
      cells: this.summary.leafCells,
      size: readersFor(description, Math.min(MAX_WORKERS, cores, Math.floor(memory / 2))),
      first: reader,
      startReader: () => source.startReader(),
      stopReader: (helper) => source.stopReader(helper),
    });
    const isServed =
      servedFolderOf(this.path) && !this.unpacked && this.summary.leafCells >= MIN_CELLS_FOR_SERVER;
    this.bricks = isServed
      ? new ServerSource(
          (method, args, job) => this.request('callServer', [{ visit: source.visit, method, args }], job),
          pool,
        )
      : pool;
  }

  /** Valid only for a dataset with a grid. */
  get space(): Space {
    this.knownSpace ??= spaceOf(this.summary, this.mapping);
    return this.knownSpace;
  }

  request<Name extends Method>(
    method: Name,
    args: ArgumentsOf<Name>,
    job: Job,
    reader = this.reader,
  ): Promise<ResultOf<Name>> {
    const { name } = this.summary;
    // The reader of a disposed dataset may have moved on to another output.
    if (this.isDisposed) return Promise.reject(cancellation(name));
    return reader.request(method, args, { ...job, output: this.path, name });
  }

  /** What is known of a field. A field that was seen before needs no reading. */
  async stream(field: string, budget: Budget, job: Job): Promise<FieldStream> {
    const { path, gridHash, source, bricks } = this;
    const key = JSON.stringify([path, gridHash, field, budget.bytes, budget.textureSide]);
    const known = source.streams.get(key);
    if (known) return known;
    const request = { field, gridHash };
    const stream = await FieldStream.open(
      key,
      request,
      await bricks.survey(request, budget, job),
      bricks,
      job,
    );
    source.streams.set(key, stream);
    return stream;
  }

  /** Exports in a temporary reader, so that it delays no other request. */
  async exportData(request: DataRequest, stem: string, job: Job): Promise<ExportedData> {
    const reader = this.source.startReader({ role: 'The export', retries: 0 });
    this.source.retain();
    try {
      return await this.request('exportData', [request, stem], job, reader);
    } finally {
      this.source.stopReader(reader);
      this.source.release();
    }
  }

  protected dispose(): void {
    this.isDisposed = true;
    this.bricks.dispose();
    this.source.takeBack(this.reader);
    this.source.release();
  }
}
