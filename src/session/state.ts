import type { ParticleValue } from '../amr/geometry/particles';
import type { Summary } from '../analysis/dataset-summary';
import type { BuiltColor, BuiltField } from '../bricks/build/build-volume';
import type { Families } from '../bricks/cache/brick-cache';
import type { ParticleCloud, ParticleRequest } from '../bricks/particle-cloud';
import type { ServerWait } from '../io/read-context';
import type { DisplayStatus } from '../render/frame/display';
import type { Scene } from '../render/frame/scene';
import type { MeasuredColumns } from '../view/defaults/untouched';
import type { History } from '../view/history';
import type { ParsedLink } from '../view/link/link';
import type { Plot } from '../view/plots/plot';
import type { View } from '../view/view';
import type { DataSource, OpenDataset } from './data-source';
import type { FieldStream } from './field-stream';
import type { SeriesStep } from './outputs';
import type { JobKind, JobStatus } from './scheduler';
import { holdsUpPicture } from './scheduler';

/** Data that is requested and not yet displayed, with the view that it is to get. */
export interface Requested {
  source: DataSource;
  /** The output's path or name. Without it, the newest that can be shown. */
  output?: string;
  /** Without it, the field stays, or the data chooses. */
  field?: string;
  /** Replaces the displayed view. */
  view?: Partial<View>;
  /** Applied on top of whichever view the data gets. */
  settings?: Partial<View>;
  /** The link that made the request. */
  link?: ParsedLink;
  /** Notices to show with the data. */
  notices?: string[];
  /** When stepping through a series, skip an output that lacks the field. */
  needsField?: boolean;
}

export interface LoadedField extends BuiltField {
  stream: FieldStream;
  /** The bricks of the volume and of its colour field, by their keys in the cache. */
  families: Families;
}

export interface LoadedColor extends BuiltColor {
  stream: FieldStream;
}

/** A field of an output, ready to be displayed. */
export interface Loaded extends LoadedField {
  dataset: OpenDataset;
  color?: LoadedColor;
  particles?: Particles;
}

export interface Particles {
  request: ParticleRequest;
  cloud?: ParticleCloud;
  /** Why the particles are not drawn. */
  failure?: Error;
}

/** What is on screen. Its parts change together, so they are always consistent. */
export interface Displayed extends Loaded {
  view: View;
  scene: Scene;
  /** The memory budget, once a lack of memory has lowered it. */
  loweredBytes?: number;
}

/** The data that one `load` job reads. */
export interface LoadTarget {
  source: DataSource;
  output?: string;
  field?: string;
  attempt: number;
}

export interface Series {
  /** The outputs, in name order until all times are read. */
  steps: SeriesStep[];
  /** The paths of the outputs whose time is yet to be read. */
  untimed: string[];
  direction: 1 | -1;
  playing: boolean;
}

/** A session on screen follows the user. The others are driven by a figure or a film, and have no history. */
export type Purpose = 'screen' | 'figure' | 'film';

/** How the refinement of an output stands that is too large to read at once. */
export interface Detail {
  /** Some bricks that the view needs do not fit in the memory budget. */
  isOverBudget: boolean;
  /** Memory ran out, and the budget is lowered: the field has to be laid out again. */
  lacksMemory?: boolean;
  /** The view at which the user or a failure stopped it. */
  stoppedAt?: View;
  /** In a row. */
  failures: number;
  /** Incremented when a pass has changed what is known of a field. */
  revision: number;
}

export interface SessionState {
  purpose: Purpose;
  requested?: Requested;
  displayed?: Displayed;
  /** The result of the last `load` job: for the request, or for the next step of a series. */
  loaded?: { target: LoadTarget; result: Loaded | Error; skipped: string[] };
  /** The series of the displayed source, if it has several outputs. */
  series?: Series;
  detail: Detail;
  /** The last line plot or profile. It stays while the next is measured, so that dragging does not flicker. */
  plot?: Plot | Error;
  /** The index in the cloud of the particle that was clicked, and its values once they are read. */
  picked?: { particle: number; values?: ParticleValue[] };
  history: History;
  jobs: JobStatus[];
  display: DisplayStatus;
  serverWait?: ServerWait;
  /** Lines of its message after the first are details. */
  error?: Error;
  notices: string[];
  /** The notices that came with the last file of values. */
  valuesNotes?: string[];
  /** A link whose file has yet to be dropped. */
  awaited?: ParsedLink;
  /** A file that was read but has no picture. */
  undrawn?: { summary: Summary; reason: string };
  measuredColumns?: MeasuredColumns;
  /** The camera is orthographic only because a projection was chosen. */
  restoresPerspective?: boolean;
  /** What is displayed is the preview of a film: undo and the address bar take no notice. */
  isPreview?: boolean;
  /** Incremented to retry what has failed. */
  attempt: number;
}

/** After so many failures in a row, only a move of the view tries again. */
export const MAX_RETRIES = 6;

export const NO_DETAIL: Detail = { isOverBudget: false, failures: 0, revision: 0 };

export const streamsOf = ({ stream, color }: Loaded): FieldStream[] =>
  color ? [stream, color.stream] : [stream];

export function initialState(purpose: Purpose = 'screen'): SessionState {
  return {
    purpose,
    history: { views: [], index: 0 },
    detail: NO_DETAIL,
    jobs: [],
    display: { drawnFraction: 1, context: 'ready' },
    notices: [],
    attempt: 0,
  };
}

export function isOpening({ requested, displayed }: SessionState): boolean {
  return requested !== undefined && requested.source !== displayed?.dataset.source;
}

/** The path of the step of the series that is requested but not yet displayed. */
export function requestedStep(state: SessionState): string | undefined {
  const output = state.requested?.output;
  return isOpening(state) || output === state.displayed?.dataset.path ? undefined : output;
}

export const jobOf = ({ jobs }: SessionState, kind: JobKind): JobStatus | undefined =>
  jobs.findLast((job) => job.kind === kind);

/** The job that the user is waiting for, if any. A mere step in time passes without a progress bar. */
export function foregroundJob(state: SessionState): JobStatus | undefined {
  const { requested } = state;
  const isAwaited = requested && (isOpening(state) || requested.field !== undefined);
  return (
    jobOf(state, 'listing') ??
    (isAwaited ? (jobOf(state, 'show') ?? jobOf(state, 'load')) : jobOf(state, 'color'))
  );
}

/** Whether no job is running that the picture waits for. Reading ahead in a series does not count. */
export function isSettled({ requested, jobs }: SessionState): boolean {
  return !requested && !jobs.some((job) => holdsUpPicture(job) && job.kind !== 'load');
}

/** The file that the foreground job is about. */
export function foregroundName(state: SessionState): string {
  const { requested, displayed } = state;
  return (
    jobOf(state, 'listing')?.name ??
    (isOpening(state) ? requested?.source.name : displayed?.dataset.summary.name) ??
    ''
  );
}
