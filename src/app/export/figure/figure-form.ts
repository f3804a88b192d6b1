import { create } from 'zustand';
import type { Task } from '../../../worker/dataset-worker';
import { useStore } from '../../store';
import type { FigureOptions } from './draw-figure';

/** It outlasts the panel, as does the work under way. */
export const useFigureForm = create<Required<Omit<FigureOptions, 'adaptation'>>>(() => ({
  width: 1920,
  height: 1080,
  colorBar: true,
  scaleBar: true,
  axes: false,
  caption: false,
  transparent: false,
}));

export const useFigureWork = create<{ running?: { label: string; share?: number; cancel(): void } }>(
  () => ({}),
);

/** Shows the progress of `work`, and its failure. True if it came to its end. */
export async function runWithProgress(work: (task: Task) => Promise<unknown>): Promise<boolean> {
  const controller = new AbortController();
  const { signal } = controller;
  const cancel = (): void => {
    controller.abort();
    useFigureWork.setState({ running: undefined });
  };
  const onProgress = (label: string, share?: number): void => {
    if (!signal.aborted) useFigureWork.setState({ running: { label, share, cancel } });
  };
  onProgress('Preparing');
  useStore.setState({ error: undefined });
  try {
    await work({ signal, onProgress });
    return true;
  } catch (error) {
    if (!signal.aborted) useStore.setState({ error: (error as Error).message });
    return false;
  } finally {
    // A late report from the worker must not bring the bar back.
    if (!signal.aborted) cancel();
  }
}
