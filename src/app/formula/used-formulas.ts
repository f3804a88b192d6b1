import { create } from 'zustand';
import { isStored } from '../../fields/formula';
import { useStore } from '../store';

const MOST_KEPT = 12;

/** The formulas shown since the page was loaded, newest first, whichever file they were for. */
export const useUsedFormulas = create<{ texts: string[] }>(() => ({ texts: [] }));

export function rememberFormula(text: string): void {
  const { shown } = useStore.getState();
  const { texts } = useUsedFormulas.getState();
  if (!shown || texts.includes(text) || isStored(text, shown.dataset.summary)) return;
  useUsedFormulas.setState({ texts: [text, ...texts].slice(0, MOST_KEPT) });
}
