import { expose, transfer } from 'comlink';
import { browserCacheFolder } from '../io/browser-cache-folder';
import { droppedFiles } from '../io/dropped-files';
import { fetchPlugin } from '../io/hdf5/browser-filters';
import { ReadContext } from '../io/read-context';
import { openUrlFiles } from '../io/remote/url-files';
import type { Method } from './methods';
import { BUFFERS, OUTPUT_METHODS, SELECTION_METHODS } from './methods';
import type { Notice, Outcome, RequestHeader } from './protocol';
import { Reader } from './reader';

// The script of every web worker. Comlink ignores the notices, since they have no id.

const notify = (notice: Notice): void => postMessage(notice);

function serve(): void {
  const context = new ReadContext({
    loadPlugin: fetchPlugin,
    cacheFolder: ({ buffers }) => browserCacheFolder(buffers),
    onServerWait: (serverWait) => notify({ serverWait }),
  });
  const reader = new Reader(
    (input) =>
      'files' in input
        ? droppedFiles(input.files, context)
        : openUrlFiles('urls' in input ? input.urls : [], context),
    notify,
  );
  const endpoint =
    (method: string) =>
    async (header: RequestHeader, args: unknown[]): Promise<Outcome> => {
      const outcome = await reader.call(method, header, args);
      const buffersOf = BUFFERS[method as Method] as ((result: unknown) => Transferable[]) | undefined;
      return 'value' in outcome && buffersOf ? transfer(outcome, buffersOf(outcome.value)) : outcome;
    };
  const methods = Object.keys({ ...SELECTION_METHODS, ...OUTPUT_METHODS });
  expose({
    ...Object.fromEntries(methods.map((method) => [method, endpoint(method)])),
    cancel: (id: number) => reader.cancel(id),
  });
}

serve();
