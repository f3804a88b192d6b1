import { wrap } from 'comlink';
import type * as api from './api';
import { browserSource, setupError } from './browser-source';
import { datasetHandle } from './dataset-handle';
import { Lifetime } from './lifetime';
import type { WorkerFace } from './worker';

export { AmrscopeError } from './error';
export { mount } from './mount';

function startWorker(): Worker {
  try {
    return new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  } catch {
    throw setupError();
  }
}

export const open: typeof api.open = async (source, options) => {
  const given = browserSource(source);
  const name = 'urls' in given ? given.urls[0] : given.files[0].name;
  const input =
    'urls' in given
      ? given
      : { files: given.files.map((file) => ({ path: file.webkitRelativePath || file.name, file })) };
  const [worker, lifetime] = [startWorker(), new Lifetime()];
  worker.addEventListener('error', () => lifetime.end(setupError()));
  const reader = wrap<WorkerFace>(worker);
  return datasetHandle(
    {
      open: () => reader.open(input, name, options?.output),
      ask: (query, values) => reader.ask(query, values),
      close: () => worker.terminate(),
    },
    lifetime,
  );
};
