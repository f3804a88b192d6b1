import { type Opened, openDataset } from '../formats/open';
import type { FileSet } from '../io/file-set';
import type { Terminal } from './terminal';

const NAMES_SHOWN = 6;

/** Says which output it took when the files hold several. */
export async function openOutput(files: FileSet, terminal: Terminal): Promise<Opened> {
  const opened = await openDataset(files);
  const others = opened.outputs.filter(({ path }) => path !== opened.path).map(({ name }) => name);
  if (others.length > 0) {
    const names = others.slice(0, NAMES_SHOWN).join(', ') + (others.length > NAMES_SHOWN ? ', ...' : '');
    terminal.warn([
      `Opened ${opened.dataset.name}, the last of ${opened.outputs.length} outputs. The others: ${names}`,
    ]);
  }
  return opened;
}
