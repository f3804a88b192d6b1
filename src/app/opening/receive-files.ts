import { MAX_RAMP_BYTES } from '../../view/ramp-files/ramp-file';
import { isViewFile } from '../../view/saved/saved-view';
import { loadView } from '../link/load-view';
import { areRampFiles, loadRampFiles } from '../transfer/ramp-library';
import { openFiles } from './open-input';
import { trackWork } from './task';
import { type Turn, takeTurn } from './turns';

type Found = Parameters<typeof openFiles>[0];

/** Loose files are made out one drop after the other, so that a view stays behind the data that it follows. */
let sorting: Promise<unknown> | undefined;

export const isSortingFiles = (): boolean => sorting !== undefined;

/** Takes nothing from a drop that was cancelled. */
export function receiveFiles(found: Found | undefined): void {
  if (!found) return;
  if (found.length === 0 || found.some(({ path }) => path.includes('/'))) {
    void openFiles(found);
    return;
  }
  const turn = takeTurn();
  const sorted = Promise.allSettled([sorting])
    .then(() => sort(found, turn))
    .finally(() => {
      if (sorting === sorted) sorting = undefined;
    });
  sorting = sorted;
  trackWork(sorted);
}

/** A figure or a saved view, on its own, is opened as its link would be. Files are ramps if each of them is one. */
async function sort(found: Found, turn: Turn): Promise<void> {
  const files = found.map(({ file }) => file);
  if (files.length === 1 && (await isViewFile(files[0]).catch(() => false))) return loadView(files[0], turn);
  if (files.every(({ size }) => size <= MAX_RAMP_BYTES) && (await areRampFiles(files)))
    return loadRampFiles(files);
  void openFiles(found, turn);
}
