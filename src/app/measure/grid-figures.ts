import type { Unit } from '../../amr/dataset';
import type { LineSample } from '../../amr/line-samples';
import type { Profile } from '../../amr/radial-bins';
import type { Summary } from '../../amr/summary';
import { AXIS_NAMES } from '../../amr/vec3';
import { lengthOf, type PlotEnds } from '../../view/plot-ends';
import type { View } from '../../view/view';
import { fieldUnit, lengthUnitFor, shownUnit } from '../annotations/units';
import { unitText } from '../file/unit-text';
import { type Figure, rangeOver, roomy, titled } from '../plot/figure';

export type PlotSettings = Pick<View, 'field' | 'scale' | 'threshold' | 'plotBins' | 'units'>;

/** Axes are in the units that the view asks for. Tables stay in those of the file. */
function converter(
  name: string,
  stored?: Unit,
  shown?: Unit,
): { title: string; convert(value: number): number } {
  return {
    title: titled(name, shown?.name ?? unitText(stored)),
    convert: (value) => value * (shown?.factor ?? 1),
  };
}

function converters(
  name: string,
  length: number,
  { field, units }: PlotSettings,
  summary: Summary,
): ReturnType<typeof converter>[] {
  const valueUnit = fieldUnit(summary, field);
  return [
    converter(name, summary.lengthUnit, lengthUnitFor(length, shownUnit(summary.lengthUnit, units))),
    converter(field, valueUnit, shownUnit(valueUnit, units)),
  ];
}

/** A step for each cell, since the file says nothing of what lies between cell centres. */
export function lineFigure(
  samples: LineSample[],
  ends: PlotEnds,
  view: PlotSettings,
  summary: Summary,
): Figure {
  const { plotFrom, plotTo } = ends;
  const length = lengthOf(ends, summary.dimensions);
  const [across, up] = converters('Distance from A', length, view, summary);
  const axes = AXIS_NAMES.slice(0, summary.dimensions);
  const points = samples.flatMap(({ start, end, value }, n) => [
    ...(n > 0 && samples[n - 1].end < start ? [[start, Number.NaN]] : []),
    [start, value],
    [end, value],
  ]);
  const x = points.map(([distance]) => across.convert(distance));
  const y = points.map(([, value]) => up.convert(value));
  const rowOf = ({ start, end, level, value }: LineSample): number[] => {
    const share = (start + end) / (2 * length);
    const middle = axes.map((_, axis) => plotFrom[axis] + share * (plotTo[axis] - plotFrom[axis]));
    return [start, end, ...middle, level, value];
  };
  return {
    x: { title: across.title, range: rangeOver([0, across.convert(length)], 'linear') },
    y: { title: up.title, range: roomy(rangeOver(y, view.scale, up.convert(view.threshold))) },
    curves: [{ label: `${samples.length} ${samples.length === 1 ? 'cell' : 'cells'}`, x, y }],
    table: { header: ['start', 'end', ...axes, 'level', view.field], rows: samples.map(rowOf) },
  };
}

export function profileFigure(profile: Profile, view: PlotSettings, summary: Summary): Figure {
  const { edges, volume, mean, min, max } = profile;
  const radius = edges[mean.length];
  const [across, up] = converters('Radius', radius, view, summary);
  const [y, low, high] = [mean, min, max].map((values) => [...values].map(up.convert));
  const x = y.map((_, n) => across.convert((edges[n] + edges[n + 1]) / 2));
  const span = [view.plotBins === 'log' ? x[0] : 0, across.convert(radius)];
  const columns = ['mean', 'min', 'max'].map((each) => `${each} of ${view.field}`);
  return {
    x: { title: across.title, range: rangeOver(span, view.plotBins) },
    y: {
      title: up.title,
      range: roomy(rangeOver([...low, ...y, ...high], view.scale, up.convert(view.threshold))),
    },
    curves: [{ label: 'Mean by volume; the band runs from min to max', x, y, band: [low, high] }],
    table: {
      header: ['inner radius', 'outer radius', 'volume', ...columns],
      rows: x.map((_, n) => [edges[n], edges[n + 1], volume[n], mean[n], min[n], max[n]]),
    },
  };
}
