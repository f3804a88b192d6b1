import { useSyncExternalStore } from 'react';

const SMALL = matchMedia('(max-width: 1199px), (max-height: 699px)');

function subscribe(onChange: () => void): () => void {
  SMALL.addEventListener('change', onChange);
  return () => SMALL.removeEventListener('change', onChange);
}

/** Where the plot would hide much of the picture, and lies in the panel instead. */
export const useIsSmallWindow = (): boolean => useSyncExternalStore(subscribe, () => SMALL.matches);
