import { create } from 'zustand';
import type { Step } from './outputs';

export interface SeriesState {
  /** In the order of their names until all times are read. Empty for a lone output. */
  steps: Step[];
  unreadTimes: number;
  /** The path of the step that is on its way to the screen. */
  target?: string;
  playing: boolean;
}

export const NO_SERIES: SeriesState = { steps: [], unreadTimes: 0, target: undefined, playing: false };

export const useSeries = create<SeriesState>(() => NO_SERIES);

export function isStepping(): boolean {
  const { target, playing } = useSeries.getState();
  return playing || target !== undefined;
}

export function updateStep(path: string, change: Partial<Step>): void {
  useSeries.setState(({ steps }) => ({
    steps: steps.map((step) => (step.path === path ? { ...step, ...change } : step)),
  }));
}

export function timesRead(): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (useSeries.getState().unreadTimes > 0) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = useSeries.subscribe(check);
    check();
  });
}
