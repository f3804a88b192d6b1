import { readViewFile } from '../../view/saved/saved-view';
import { takeTurn } from '../opening/turns';
import { useStore } from '../store';
import { beginStep } from '../undo/undo';
import { followLink } from './follow-link';

/** Does what opening the link of a figure or a saved view would do. */
export async function loadView(file: File, turn = takeTurn()): Promise<void> {
  try {
    const link = await readViewFile(file, file.name);
    useStore.setState({ error: undefined });
    beginStep();
    followLink(link, turn);
  } catch (error) {
    useStore.setState({ error: (error as Error).message });
  }
}
