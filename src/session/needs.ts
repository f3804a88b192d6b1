import { dequal } from 'dequal';
import type { ParticleRequest } from '../bricks/particle-cloud';
import { usesColorField } from '../view/color-range';
import type { View } from '../view/view';
import type { OpenDataset } from './data-source';
import { neighbour } from './outputs';
import type { LoadTarget, SessionState } from './state';
import { isOpening, MAX_RETRIES, streamsOf } from './state';

/** A resource that the state calls for. `key` is all that it depends on. */
export type Resource = { key: readonly unknown[] } & (
  | { kind: 'load'; target: LoadTarget }
  | { kind: 'show' | 'shrink' | 'color' | 'particles' | 'columns' | 'plot' | 'times' }
  | { kind: 'means' | 'refine' | 'retry' | 'statistics' | 'ahead' }
);

export const keyOf = ({ source, output, field, attempt }: LoadTarget): unknown[] => [
  source,
  output,
  field,
  attempt,
];

export function particleRequestOf(
  { summary }: OpenDataset,
  view: Partial<View>,
): ParticleRequest | undefined {
  const { particles: set, particleSizeBy: sizeBy = null, particleColorBy: colorBy = null } = view;
  return set && summary.particles.some(({ name }) => name === set) ? { set, sizeBy, colorBy } : undefined;
}

export const lacksColumnRange = (view: View): boolean =>
  view.mode === 'projection' && !usesColorField(view) && (view.columnMin === null || view.columnMax === null);

/** What is requested, or else the next step of a series. `heldField` is the field that a step keeps. */
export function loadTargetOf(state: SessionState, heldField: string | undefined): LoadTarget | undefined {
  const { requested, displayed, series, attempt } = state;
  if (requested) {
    const { source, output, field = isOpening(state) ? undefined : heldField } = requested;
    return { source, output, field, attempt };
  }
  if (!displayed || !series || series.untimed.length > 0) return undefined;
  const { steps, direction, playing } = series;
  const { source, path } = displayed.dataset;
  const next = neighbour(steps, path, direction, playing) ?? neighbour(steps, path, direction === 1 ? -1 : 1);
  return next && { source, output: next.path, field: heldField, attempt };
}

/** All that has to be read or measured for the state. A pure function. */
export function neededResources(state: SessionState, target: LoadTarget | undefined): Resource[] {
  const { requested, displayed, loaded, series, detail, display } = state;
  const needs: Resource[] = [];
  const need = (kind: Exclude<Resource['kind'], 'load'>, ...key: unknown[]): void =>
    void needs.push({ kind, key });

  if (target) needs.push({ kind: 'load', key: keyOf(target), target });
  if (requested && loaded) need('show', loaded);
  if (!displayed) return needs;
  const { dataset, stream, volume, color, view, scene } = displayed;

  const particles = particleRequestOf(dataset, view);
  if (particles && !dequal(particles, displayed.particles?.request))
    need('particles', dataset, ...Object.values(particles));
  if (state.purpose === 'screen' && (view.plot === 'line' || view.plot === 'profile')) {
    const { plot, plotFrom, plotTo, plotBins, field, scale, threshold, units } = view;
    need('plot', dataset, plot, String(plotFrom), String(plotTo), plotBins, field, scale, threshold, units);
  }
  // A picture that has no values is measured again when it changes.
  if (lacksColumnRange(view)) need('columns', scene, view);

  // The rest would delay the pending request, and be made obsolete by it.
  if (requested) return needs;
  if (series && series.untimed.length > 0) need('times', dataset.source);
  const streams = streamsOf(displayed);
  if (display.lacksMemory || detail.lacksMemory) need('shrink', volume);
  else if (view.colorField !== null && view.colorField !== color?.fieldSummary.field)
    need('color', dataset, stream, view.colorField);
  else if (detail.stoppedAt === view) {
    const isRetried = state.purpose === 'screen' && detail.failures > 0 && detail.failures <= MAX_RETRIES;
    if (isRetried) need('retry', detail.failures);
  } else if (!volume.isWhole) {
    if (streams.some(({ isDraft }) => isDraft)) need('means', dataset, ...streams);
    const picture = [view, display.width, display.height];
    need('refine', dataset, ...streams, ...picture, detail.revision);
    if (state.purpose === 'screen' && loaded) need('ahead', loaded, ...picture);
  }
  // Each change of the view stops the pass, which keeps its finished shards, and leaves the cores to the picture.
  if (state.purpose === 'screen' && streams.some(({ lacksStatistics }) => lacksStatistics))
    need('statistics', dataset, ...streams, view);
  return needs;
}
