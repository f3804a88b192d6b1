import { create } from 'zustand';
import { lengthOf, plotEndsOf } from '../../view/plot-ends';
import { trackWork } from '../opening/task';
import type { Figure } from '../plot/figure';
import { type Shown, useStore } from '../store';
import { lineFigure, profileFigure } from './grid-figures';
import { newestOnly } from './newest-only';

interface Plotted {
  /** The last one measured. It stays while the next is under way, so that dragging does not flicker. */
  figure?: Figure;
  problem?: string;
  isStale: boolean;
}

export const usePlot = create<Plotted>(() => ({ isStale: false }));

async function measure({ dataset: { worker, summary, space }, view }: Shown): Promise<Figure> {
  const ends = plotEndsOf(view, space);
  const { plotFrom, plotTo } = ends;
  const length = lengthOf(ends, summary.dimensions);
  if (length === 0) throw new Error('Both ends lie at one point. Move one of them.');
  if (!Number.isFinite(length * length))
    throw new Error('The ends lie too far apart. Move them nearer to the data.');
  const figure = await worker.ask(async (reader) =>
    view.plot === 'line'
      ? lineFigure(await reader.line(view.field, plotFrom, plotTo), ends, view, summary)
      : profileFigure(await reader.profile(view.field, plotFrom, plotTo, view.plotBins), view, summary),
  );
  if (figure.curves[0].y.some(Number.isFinite)) return figure;
  throw new Error(`The ${view.plot} meets no cell with a value. Move it into the data.`);
}

/** Undefined while nothing on the grid is plotted. */
function questionOf(shown?: Shown): string | undefined {
  if (shown?.view.plot !== 'line' && shown?.view.plot !== 'profile') return undefined;
  const { plot, plotFrom, plotTo, plotBins, field, scale, threshold, units } = shown.view;
  return JSON.stringify([plot, plotFrom, plotTo, plotBins, field, scale, threshold, units]);
}

const run = newestOnly();

async function update(): Promise<void> {
  const { shown } = useStore.getState();
  if (!shown || !questionOf(shown)) return;
  const result = await measure(shown).catch((error: Error) => error);
  const now = useStore.getState().shown;
  if (now?.view.plot !== shown.view.plot) return;
  const isStale = now.dataset !== shown.dataset || questionOf(now) !== questionOf(shown);
  if (!(result instanceof Error)) usePlot.setState({ figure: result, problem: undefined, isStale });
  // Cancelling other reading ends the worker, and this question with it.
  else if (result.name === 'AbortError') void run(update);
  else usePlot.setState({ figure: undefined, problem: result.message, isStale });
}

/** Keeps the line plot or profile up to date with the view. */
export function followPlot(): void {
  useStore.subscribe(({ shown }, { shown: before }) => {
    if (shown === before) return;
    if (shown?.view.plot !== before?.view.plot) usePlot.setState({ figure: undefined, problem: undefined });
    const question = questionOf(shown);
    if (!question || (question === questionOf(before) && shown?.dataset === before?.dataset)) return;
    usePlot.setState({ isStale: true });
    trackWork(run(update));
  });
}
