import type { LineSample } from '../../amr/line-samples';
import type { Profile } from '../../amr/radial-bins';
import type { Summary } from '../../amr/summary';
import { AXIS_NAMES } from '../../amr/vec3';
import { lengthOf, type PlotEnds } from '../../view/plot-ends';
import type { View } from '../../view/view';
import { unitText } from '../file/unit-text';
import { type Axis, type Figure, rangeOver, roomy, titled } from '../plot/figure';

export type Look = Pick<View, 'field' | 'scale' | 'threshold' | 'plotBins'>;

function valueAxis(values: number[], { field, scale, threshold }: Look, { fields }: Summary): Axis {
  const unit = fields.find(({ name }) => name === field)?.unit;
  return { title: titled(field, unitText(unit)), range: roomy(rangeOver(values, scale, threshold)) };
}

/** A step for each cell, since the file says nothing of what lies between cell centres. */
export function lineFigure(samples: LineSample[], ends: PlotEnds, look: Look, summary: Summary): Figure {
  const { plotFrom, plotTo } = ends;
  const length = lengthOf(ends, summary.dimensions);
  const axes = AXIS_NAMES.slice(0, summary.dimensions);
  const points = samples.flatMap(({ start, end, value }, n) => [
    ...(n > 0 && samples[n - 1].end < start ? [[start, Number.NaN]] : []),
    [start, value],
    [end, value],
  ]);
  const y = points.map(([, value]) => value);
  const middleOf = ({ start, end }: LineSample): number[] =>
    axes.map((_, axis) => plotFrom[axis] + ((plotTo[axis] - plotFrom[axis]) * (start + end)) / (2 * length));
  return {
    x: {
      title: titled('Distance from A', unitText(summary.lengthUnit)),
      range: rangeOver([0, length], 'linear'),
    },
    y: valueAxis(y, look, summary),
    curves: [
      { label: `${samples.length} ${samples.length === 1 ? 'cell' : 'cells'}`, x: points.map(([x]) => x), y },
    ],
    table: {
      header: ['start', 'end', ...axes, 'level', look.field],
      rows: samples.map((sample) => [
        sample.start,
        sample.end,
        ...middleOf(sample),
        sample.level,
        sample.value,
      ]),
    },
  };
}

export function profileFigure({ edges, volume, ...profile }: Profile, look: Look, summary: Summary): Figure {
  const [mean, min, max] = [profile.mean, profile.min, profile.max].map((values) => [...values]);
  const x = mean.map((_, n) => (edges[n] + edges[n + 1]) / 2);
  const span = [look.plotBins === 'log' ? x[0] : 0, edges[x.length]];
  return {
    x: { title: titled('Radius', unitText(summary.lengthUnit)), range: rangeOver(span, look.plotBins) },
    y: valueAxis([...min, ...mean, ...max], look, summary),
    curves: [{ label: 'Mean by volume; the band runs from min to max', x, y: mean, band: [min, max] }],
    table: {
      header: [
        'inner radius',
        'outer radius',
        'volume',
        ...['mean', 'min', 'max'].map((each) => `${each} of ${look.field}`),
      ],
      rows: x.map((_, n) => [edges[n], edges[n + 1], volume[n], mean[n], min[n], max[n]]),
    },
  };
}
