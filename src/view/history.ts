import { SETTINGS, type View } from './view';

export const MAX_STEPS = 500;

/** The views that undo and redo go through, oldest first. */
export interface History {
  views: View[];
  /** The one that is shown. */
  index: number;
}

/** The page fills these in by itself while they are null. */
const MEASURED: readonly (keyof View)[] = [
  'colorScale',
  'colorMin',
  'colorMax',
  'colorThreshold',
  'columnMin',
  'columnMax',
];

export function startingAt(view: View): History {
  return { views: [view], index: 0 };
}

/** False if nothing differs, or only what the page has measured since. */
export function isWorthAStep(before: View, after: View): boolean {
  return SETTINGS.some(
    (name) =>
      before[name] !== after[name] &&
      JSON.stringify(before[name]) !== JSON.stringify(after[name]) &&
      !(before[name] === null && MEASURED.includes(name)),
  );
}

/** A new step. What could be redone is gone. */
export function withStep({ views, index }: History, view: View): History {
  const kept = [...views.slice(0, index + 1), view].slice(-1 - MAX_STEPS);
  return { views: kept, index: kept.length - 1 };
}

/** The present step goes on. */
export function amended({ views, index }: History, view: View): History {
  return { views: views.with(index, view), index };
}
