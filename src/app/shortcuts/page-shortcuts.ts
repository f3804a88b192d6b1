import { create } from 'zustand';
import { changeView } from '../change-view';
import { IS_EMBEDDED } from '../embed/embed-address';
import { useParticles } from '../particles/particle-store';
import { canvas } from '../stage/the-viewer';
import { useStore } from '../store';
import { catchFocus } from './focus';
import type { Shortcut } from './shortcut';

export const useHelp = create(() => ({ isOpen: false }));

export const showHelp = (): void => useHelp.setState({ isOpen: true });

function closeTopmost(): void {
  const { error, notices, shown } = useStore.getState();
  if (error || notices.length > 0) useStore.setState({ error: undefined, notices: [] });
  else if (useParticles.getState().picked) useParticles.setState({ picked: undefined });
  else if (shown?.view.plot && !IS_EMBEDDED) changeView({ plot: null });
  catchFocus(canvas);
}

export const PAGE_SHORTCUTS: Shortcut[] = [
  { does: 'Close a message, card or plot', keys: ['Escape'], once: true, run: closeTopmost },
  { does: 'Show this list', keys: ['?'], run: showHelp },
];
