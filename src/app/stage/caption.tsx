import type { ReactNode } from 'react';
import { timeText } from '../annotations/units';
import { countText } from '../number-text';
import { outputName } from '../series/outputs';
import { useShown } from '../store';

export function Caption(): ReactNode {
  const dataset = useShown((shown) => shown.dataset);
  const units = useShown(({ view }) => view.units);
  const { name, format, levels, leafCells, time, timeUnit, redshift } = dataset.summary;
  const facts = [
    format,
    levels.length === 1 ? '1 level' : `${levels.length} levels`,
    `${countText(leafCells)} cells`,
    time !== undefined && `t = ${timeText(time, timeUnit, units)}`,
    redshift !== undefined && `z = ${Number(redshift.toFixed(3))}`,
  ];
  return (
    <div className="caption">
      <title>{`${name} · amrscope`}</title>
      <h1>{outputName(dataset)}</h1>
      <p>{facts.filter(Boolean).join(' · ')}</p>
    </div>
  );
}
