// All that `import … from 'amrscope'` promises. It is shipped as it is, and the code is checked against it.

/** A class of the browser, for projects with the DOM's types and those without. */
type Dom<Name extends string> =
  typeof globalThis extends Record<Name, { prototype: infer Instance }> ? Instance : never;

/** In Node, paths. In a browser, addresses or files; a file's `webkitRelativePath` gives its folder. */
export type Source =
  string | Dom<'URL'> | Dom<'File'> | Iterable<string | Dom<'URL'>> | Iterable<Dom<'File'>>;

export interface OpenOptions {
  /** The name of one output among several. The default is the last. */
  output?: string;
}

/** Reads the hierarchy. Values are read when they are asked for. */
export function open(source: Source, options?: OpenOptions): Promise<Dataset>;

/** `value * factor` is in the unit `name`. Values themselves are in the file's own units. */
export interface Unit {
  name: string;
  factor: number;
}

export interface Field {
  name: string;
  unit?: Unit;
}

export interface Level {
  /** Where cells are uneven, this does not give their size; the formulas `dx`, `dy` and `dz` do. */
  cellSize: number[];
  /** Cells of this level in one cell of the level before. */
  ratio: number[];
  patchCount: number;
  leafCells: number;
}

/** A box of cells. */
export interface Patch {
  level: number;
  /** Its number on its level, from 0. */
  index: number;
  /** Its first cell, in the level's own indices. */
  start: number[];
  /** Its cells along each axis. */
  shape: number[];
  /** Its low and high edges, in the grid's own coordinates. */
  min: number[];
  max: number[];
}

/** Arrays hold one entry a cell, x fastest, without ghost cells. They are copies, which the caller may modify. */
export interface PatchData extends Patch {
  /** Null if this patch lacks the field. Cells under a finer level may hold anything. */
  values: Float32Array | Float64Array | null;
  /** 1 for a leaf cell, 0 where a finer level takes over. */
  childMask: Uint8Array;
}

export interface Probe {
  /** The level and patch of the finest cell at the point. */
  level: number;
  patch: number;
  /** Where that patch lacks a field, a coarser level's value; null if none has it. */
  values: Record<string, number | null>;
}

/** Options for a call that reads a whole field. Other calls are answered meanwhile. */
export interface JobOptions {
  signal?: Dom<'AbortSignal'>;
  /** Reports progress from 0 to 1. */
  onProgress?(fraction: number): void;
}

export interface ProbeOptions {
  /** The point is x, y, z, also on a grid with other `coordinates`. */
  xyz?: boolean;
}

/** Statistics of the finite values of leaf cells. */
export interface Statistics {
  /** NaN if there is no finite value. */
  min: number;
  max: number;
  /** The sum of value times cell volume. */
  integral: number;
  /** Leaf cells that hold NaN or an infinity. */
  nonFiniteCells: number;
  /** Patches that lack the field. The coarser level counts there. */
  missingPatches: number;
}

/** One output. Vectors have `dimensions` entries. Every `field` is a field's name or a formula. */
export interface Dataset {
  readonly name: string;
  /** For display, as in "Chombo (PLUTO)". */
  readonly format: string;
  readonly dimensions: number;
  /** "Cartesian", or a description for display, such as "spherical". */
  readonly geometry: string;
  /** The coordinates of the domain and of a probe's point: x, y, z, or a curved grid's own, such as r, theta, phi. */
  readonly coordinates: readonly string[];
  readonly domain: { min: number[]; max: number[] };
  readonly time?: number;
  readonly redshift?: number;
  readonly lengthUnit?: Unit;
  readonly timeUnit?: Unit;
  /** Coarsest first. */
  readonly levels: readonly Level[];
  readonly fields: readonly Field[];
  /** The names of all outputs in the source, for `OpenOptions.output`. */
  readonly outputs: readonly string[];
  /** What the reader skipped or assumed, and any violation of the AMR geometry rules; a sentence each. */
  readonly notes: readonly string[];
  /** The notes that change what the numbers mean, such as damage. */
  readonly warnings: readonly string[];
  /** Patches `first` up to, but not including, `end`. The default is all; an octree can have millions. */
  patches(level: number, first?: number, end?: number): Promise<Patch[]>;
  readPatch(level: number, index: number, field: string): Promise<PatchData>;
  /** Null where there is no cell. The default is all fields. */
  probe(point: readonly number[], fields?: readonly string[], options?: ProbeOptions): Promise<Probe | null>;
  statistics(field: string, options?: JobOptions): Promise<Statistics>;
  /** Closes the dataset, and cancels pending calls. */
  close(): void;
}

/**
 * - `data`: a file is missing, unknown or damaged
 * - `formula`: a text is neither a field nor a valid formula
 * - `argument`: the call is wrong in another way
 * - `closed`: it came after `close` or `destroy`
 * - `setup`: amrscope's own files cannot be loaded
 */
export type ErrorCode = 'data' | 'formula' | 'argument' | 'closed' | 'setup';

/** What the library's promises reject with, unless a signal has aborted them. */
export class AmrscopeError extends Error {
  constructor(code: ErrorCode, message: string);
  readonly name: 'AmrscopeError';
  readonly code: ErrorCode;
}

/** The commonest settings. docs/link-format.md lists all. */
export interface View {
  field: string;
  mode: 'volume' | 'slice' | 'projection' | 'max' | 'surface';
  center: [number, number, number];
  width: number;
  min: number;
  max: number;
  [setting: string]: unknown;
}

export interface MountOptions {
  /** Addresses are relative to the host page. Without one, the start page shows. */
  source?: Source;
  /** The initial view. Requires `source`. */
  view?: Partial<View>;
  /** The picture alone, without the side panel. */
  embed?: boolean;
}

/** The commonest options. docs/guide lists all. */
export interface FigureOptions {
  width?: number;
  height?: number;
  signal?: Dom<'AbortSignal'>;
  [option: string]: unknown;
}

export interface FilmOptions extends FigureOptions {
  kind: 'turntable' | 'dive' | 'keyframes' | 'series';
}

export interface ExportOptions {
  to: 'vdb' | 'fits' | 'chombo' | 'hyperion' | 'vtkhdf';
  /** The default is the field that is shown. */
  fields?: string[];
  signal?: Dom<'AbortSignal'>;
  [option: string]: unknown;
}

/** The functions of `window.amrscope` in the page, and `destroy`. */
export interface Viewer {
  open(source: Source): Promise<void>;
  getView(): View | undefined;
  setView(part: Partial<View>): Promise<void>;
  getOutputs(): Promise<{ name: string; time?: number; redshift?: number; shown: boolean }[]>;
  setOutput(name: string): Promise<void>;
  /** A PNG. */
  figure(options?: FigureOptions): Promise<Dom<'Blob'>>;
  /** The numbers of a slice, projection or maximum, as FITS. */
  values(options?: FigureOptions): Promise<Dom<'Blob'>>;
  film(options: FilmOptions): Promise<Dom<'Blob'>>;
  exportData(options: ExportOptions): Promise<{ name: string; blob: Dom<'Blob'>; notes: string[] }>;
  /** Checks the drawing against exact values and times it. `text` is for a bug report. */
  testComputer(options?: { signal?: Dom<'AbortSignal'> }): Promise<{ passed: boolean; text: string }>;
  /** Resolves once the picture is final. */
  idle(): Promise<void>;
  /** Takes the viewer out of the page, with its workers and graphics memory. */
  destroy(): void;
}

/** Fills an element of the page with the viewer. Browsers only. */
export function mount(element: Dom<'Element'>, options?: MountOptions): Promise<Viewer>;
