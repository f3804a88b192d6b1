import { checkSettings, type View } from '../view/view';
import { changeView } from './change-view';
import type { DataExportOptions, ExportedData } from './export/data/export-data';
import type { FigureRequest, ValuesRequest } from './export/figure/figure-api';
import type { FilmRequest } from './export/film/make-film';
import { pickedFiles } from './opening/dropped-entries';
import { openFiles, openUrls } from './opening/open-input';
import { isSortingFiles } from './opening/receive-files';
import { showField } from './opening/show-field';
import { isWorking, tasksSettled } from './opening/task';
import { takeTurn } from './opening/turns';
import { listOutputs, type OutputEntry, showOutput } from './series/stepping';
import { theViewer } from './stage/the-viewer';
import { useStore } from './store';
import { beginStep } from './undo/undo';

export interface AmrscopeApi {
  /** Rejects with the message that the page shows. */
  open(source: string | readonly string[] | readonly File[]): Promise<void>;
  getView(): View | undefined;
  /** Takes effect at once, unless data has to be read first. Rejects if a setting is not valid. */
  setView(part: Partial<View>): Promise<void>;
  /** The outputs that were opened together, in time order. Waits until their times are read. */
  getOutputs(): Promise<OutputEntry[]>;
  /** Shows one of them in the same view. Rejects if it cannot be shown. */
  setOutput(name: string): Promise<void>;
  /** The view as a PNG of any size, which also holds the view's link. */
  figure(options?: FigureRequest): Promise<Blob>;
  /** The numbers that a slice, projection or maximum shows, as FITS. */
  values(options?: ValuesRequest): Promise<Blob>;
  /** A film that starts from the view: a video, or a zip of PNGs. */
  film(options: FilmRequest): Promise<Blob>;
  /** Fields as OpenVDB, FITS, Chombo, Hyperion or VTKHDF. Several files come as one zip. */
  exportData(options: DataExportOptions): Promise<ExportedData>;
  /** Resolves once the picture is final. */
  idle(): Promise<void>;
}

declare global {
  interface Window {
    amrscope: AmrscopeApi;
  }
}

async function throwIfFailed(failure: Promise<string | undefined>): Promise<void> {
  const message = await failure;
  if (message) throw new Error(message);
}

function open(parts: (string | File)[]): Promise<string | undefined> {
  const areUrls = parts.every((part) => typeof part === 'string');
  return areUrls ? openUrls(parts) : openFiles(pickedFiles(parts as File[]));
}

async function applySettings(part: Partial<View>): Promise<void> {
  const { valid, dropped } = checkSettings(part);
  if (dropped.length > 0) throw new TypeError(`Unknown or invalid view settings: ${dropped.join(', ')}.`);
  const { shown } = useStore.getState();
  if (!shown) throw new Error('No dataset is open.');
  beginStep();
  if (valid.field && valid.field !== shown.view.field) return throwIfFailed(showField(valid.field, valid));
  changeView(valid);
}

/** Calls that wait for data to be read, in the order in which they were given. Later data or a later link voids them. */
let waiting: Promise<unknown> | undefined;

function inOrder(call: () => Promise<void>): Promise<void> {
  if (!waiting && !useStore.getState().loading && !isSortingFiles()) return call();
  const { isOver } = takeTurn();
  const applied = Promise.resolve(waiting)
    .then(tasksSettled)
    .then(() => (isOver() ? undefined : call()));
  const turn = Promise.allSettled([applied]).then(() => {
    if (waiting === turn) waiting = undefined;
  });
  waiting = turn;
  return applied;
}

async function idle(): Promise<void> {
  do {
    await waiting;
    await tasksSettled();
    if (useStore.getState().shown) await theViewer().idle();
  } while (waiting || isWorking());
}

async function figureApi(): Promise<typeof import('./export/figure/figure-api')> {
  await waiting;
  return import('./export/figure/figure-api');
}

/** It comes from the dataset's name, and a script is likely to write a file by it. */
const plainFileName = (name: string): string =>
  name.replace(/[^\p{L}\p{N}_.[\]-]+/gu, '_').replace(/^[.-]+/, '');

export function installWindowApi(): void {
  window.amrscope = {
    open: (source) => throwIfFailed(open([source].flat())),
    getView: () => structuredClone(useStore.getState().shown?.view),
    setView: (part) => inOrder(() => applySettings(part)),
    getOutputs: () => tasksSettled().then(listOutputs),
    setOutput: (name) => inOrder(() => throwIfFailed(showOutput(name))),
    figure: async (options) => (await figureApi()).figure(options),
    values: async (options) => (await figureApi()).values(options),
    film: async (options) => {
      await waiting;
      return (await import('./export/film/make-film')).makeFilm({ ...options });
    },
    exportData: async (options) => {
      await waiting;
      const made = await (await import('./export/data/export-data')).exportData(options);
      return { ...made, name: plainFileName(made.name) };
    },
    idle,
  };
}
