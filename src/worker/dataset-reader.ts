import { transfer } from 'comlink';
import type { Dataset } from '../amr/dataset';
import { gridMark } from '../amr/fingerprint';
import { describeBreach, GeometryError } from '../amr/geometry-rules';
import { type Summary, summarise } from '../amr/summary';
import { type BuiltField, buildVolume, type OnProgress } from '../bricks/build-volume';
import type { Budget } from '../bricks/plan';
import { buffersOf } from '../bricks/volume';
import { type Opened, openDataset } from '../formats/open';
import { DataError, messageOf } from '../io/data-error';
import { type DroppedFile, droppedFiles } from '../io/dropped-files';
import { urlFiles } from '../io/url-files';

export type Input = { files: DroppedFile[] } | { urls: string[] };

export interface Description extends Omit<Opened, 'dataset'> {
  summary: Summary;
  gridMark: string;
  patches: Pick<Dataset, 'dimensions' | 'origin' | 'levels'>;
}

const PROGRESS_MILLISECONDS = 80;

function throttled(onProgress: OnProgress): OnProgress {
  let due = 0;
  return (label, share) => {
    if (share !== undefined && Date.now() < due) return;
    due = Date.now() + PROGRESS_MILLISECONDS;
    onProgress(label, share);
  };
}

/** Only a message crosses to the page: its first line is the fault, and further lines are details. */
function worded(error: unknown, name: string): Error {
  if (error instanceof GeometryError) {
    return new Error([error.message, ...error.breaches.slice(1).map(describeBreach)].join('\n'));
  }
  if (error instanceof DataError) return error;
  if (error instanceof RangeError && /alloc|array buffer|memory/i.test(error.message)) {
    return new DataError(
      name,
      'The browser ran out of memory while reading it.',
      'Close other tabs and try again.',
    );
  }
  const advice = 'If other programs read the file, this is a fault in amrscope: please report it.';
  return new DataError(name, `Reading it failed (${messageOf(error)}).`, advice);
}

let dataset: Dataset | undefined;

/** One worker holds one dataset. Reading is synchronous, so the page cancels it by ending the worker. */
export const datasetReader = {
  async open(
    input: Input,
    name: string,
    wanted: string | undefined,
    onProgress: OnProgress,
  ): Promise<Description> {
    try {
      const files = 'files' in input ? droppedFiles(input.files) : urlFiles(input.urls);
      const opened = await openDataset(files, wanted, throttled(onProgress));
      dataset = opened.dataset;
      const { dimensions, origin, levels } = dataset;
      return {
        path: opened.path,
        outputs: opened.outputs,
        summary: summarise(dataset),
        gridMark: gridMark(dataset),
        patches: {
          dimensions,
          origin,
          levels: levels.map(({ cellSize, ratio, boxes }) => ({ cellSize, ratio, boxes })),
        },
      };
    } catch (error) {
      throw worded(error, name);
    }
  },

  build(field: string, budget: Budget, onProgress: OnProgress): BuiltField {
    if (!dataset) throw new Error('No dataset is open.');
    try {
      const built = buildVolume(dataset, field, budget, throttled(onProgress));
      return transfer(built, buffersOf(built.volume));
    } catch (error) {
      throw worded(error, dataset.name);
    }
  },
};
