import './measure.css';
import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { changeView } from '../change-view';
import { IconButton } from '../controls/icon-button';
import { DustPlots } from '../dust/dust-plots';
import { Chart } from '../plot/chart';
import { SaveButton } from '../plot/save-button';
import { catchFocus } from '../shortcuts/focus';
import { canvas } from '../stage/the-viewer';
import { useShown } from '../store';
import { usePlot } from './plot-store';

const TITLES = { line: 'Line plot', profile: 'Radial profile', dust: 'Dust' };

function closePlot(): void {
  changeView({ plot: null });
  catchFocus(canvas);
}

export function PlotCard(): ReactNode {
  const plot = useShown(({ view }) => view.plot);
  const field = useShown(({ view }) => view.field);
  const wavelength = useShown(({ view }) => view.wavelength);
  const dustPlot = useShown(({ view }) => view.dustPlot);
  const dustPopulation = useShown(({ view }) => view.dustPopulation);
  const { name, dust } = useShown(({ dataset }) => dataset.summary);
  const { figure, problem, isStale } = usePlot();
  const card = useRef<HTMLElement>(null);
  const isDrawn = figure !== undefined;
  // In the panel, it may lie below the edge.
  // biome-ignore lint/correctness/useExhaustiveDependencies: these change its size
  useEffect(() => void card.current?.scrollIntoView({ block: 'nearest' }), [plot, isDrawn]);
  if (!plot) return null;
  const close = <IconButton label="Close the plot" icon={X} onClick={closePlot} />;
  const isDust = plot === 'dust';
  return (
    <section ref={card} className="plot-card" aria-label={TITLES[plot]} aria-busy={!isDust && isStale}>
      {isDust && dust ? (
        <DustPlots
          {...{ dust, wavelength, dustPlot, dustPopulation }}
          onChange={changeView}
          actions={close}
        />
      ) : (
        <>
          <header className="plot-head">
            <h2>{TITLES[plot]}</h2>
            <SaveButton name={`${name}-${field}-${plot}`} table={isStale ? undefined : figure?.table} />
            {close}
          </header>
          {figure ? (
            <Chart figure={figure} />
          ) : (
            <p className="measure-hint" role="status">
              {isDust ? `${name} holds no dust.` : (problem ?? 'Measuring…')}
            </p>
          )}
        </>
      )}
    </section>
  );
}
