import type { FigureRequest, ValuesRequest } from '../pictures/figure';
import type { FilmRequest } from '../pictures/film/make-film';
import type { Viewer } from '../react/context/viewer';
import type { ComputerReport } from '../render/self-test/report';
import type { TestOptions } from '../render/self-test/test-computer';
import { openFiles, openUrls } from '../session/commands';
import type { DataExportOptions } from '../session/data-export';
import { ScriptCalls } from '../session/script-calls';
import type { OutputEntry } from '../session/series';
import { listOutputs } from '../session/series';
import type { View } from '../view/view';
import type { ExportedData } from '../worker/data-exporter';
import { loadWorkspace } from './load-workspace';
import { pickedFiles } from './receive-files';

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
  /** Checks the drawing against exact values and times it, apart from what is open. Rejects only if it is cancelled. */
  testComputer(options?: TestOptions): Promise<ComputerReport>;
  /** Resolves once the picture is final. */
  idle(): Promise<void>;
}

declare global {
  interface Window {
    amrscope: AmrscopeApi;
  }
}

/** Sanitises a name that comes from the dataset, since a script is likely to use it as a path. */
const plainFileName = (name: string): string =>
  name.replace(/[^\p{L}\p{N}_.[\]-]+/gu, '_').replace(/^[.-]+/, '');

export function installWindowApi(viewer: Viewer): void {
  const { session } = viewer;
  const calls = new ScriptCalls(session);
  const figures = (): Promise<typeof import('../pictures/figure')> =>
    calls.done().then(() => import('../pictures/figure'));
  window.amrscope = {
    open(source) {
      const parts = [source].flat();
      return parts.every((part) => typeof part === 'string')
        ? openUrls(session, parts)
        : openFiles(session, pickedFiles(parts as File[]));
    },
    getView: () => structuredClone(session.state.displayed?.view),
    setView: (part) => calls.setView(part),
    getOutputs: () => session.settled().then(() => listOutputs(session)),
    setOutput: (name) => calls.setOutput(name),
    figure: async (options) => (await figures()).figure(session, options),
    values: async (options) => (await figures()).values(session, options),
    async film(options) {
      await calls.done();
      return (await loadWorkspace()).filmWithDialog(viewer, { ...options });
    },
    async exportData(options) {
      await calls.done();
      const made = await (await import('../session/data-export')).exportData(session, options);
      return { ...made, name: plainFileName(made.name) };
    },
    testComputer: async (options) =>
      (await import('../render/self-test/test-computer')).testComputer(options),
    idle: () => calls.idle(),
  };
}
