import { MAX_RAMP_BYTES } from '../../view/ramp-files/ramp-file';
import { isViewFile } from '../../view/saved/saved-view';
import { loadView } from '../link/load-view';
import { useStore } from '../store';
import { areRampFiles, loadRampFiles } from '../transfer/ramp-library';
import { openFiles } from './open-input';
import { runTask, trackWork } from './task';

type Found = Parameters<typeof openFiles>[0];

/** A figure or a saved view, on its own, is opened as its link would be. */
export function receiveFiles(found: Found): void {
  if (found.length !== 1 || found[0].path.includes('/')) {
    receiveRampsOrData(found);
    return;
  }
  const [{ file }] = found;
  trackWork(
    isViewFile(file)
      .catch(() => false)
      .then((isView) => (isView ? loadView(file) : receiveRampsOrData(found))),
  );
}

/** Files are colour ramps if each of them is one, and data otherwise. */
function receiveRampsOrData(found: Found): void {
  const mayBeRamps =
    found.length > 0 && found.every(({ path, file }) => !path.includes('/') && file.size <= MAX_RAMP_BYTES);
  if (!mayBeRamps) {
    void openFiles(found);
    return;
  }
  const files = found.map(({ file }) => file);
  const sort = async (signal?: AbortSignal): Promise<void> => {
    const areRamps = await areRampFiles(files);
    signal?.throwIfAborted();
    if (areRamps) await loadRampFiles(files);
    else void openFiles(found);
  };
  // A task would cancel the reading that is under way, which a ramp must not.
  if (useStore.getState().loading) trackWork(sort());
  else void runTask(found[0].path, ({ signal }) => sort(signal));
}
