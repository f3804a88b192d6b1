import type { ReactNode } from 'react';
import { countText, numberText } from '../number-text';
import { outputName } from '../series/outputs';
import { useShown } from '../store';

export function Caption(): ReactNode {
  const dataset = useShown((shown) => shown.dataset);
  const { name, format, levels, leafCells, time, redshift } = dataset.summary;
  const facts = [
    format,
    levels.length === 1 ? '1 level' : `${levels.length} levels`,
    `${countText(leafCells)} cells`,
    redshift === undefined
      ? time !== undefined && `t = ${numberText(time)}`
      : `z = ${Number(redshift.toFixed(3))}`,
  ];
  return (
    <div className="caption">
      <title>{`${name} · amrscope`}</title>
      <h1>{outputName(dataset)}</h1>
      <p>{facts.filter(Boolean).join(' · ')}</p>
    </div>
  );
}
