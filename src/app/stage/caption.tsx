import type { ReactNode } from 'react';
import { useAnnouncement } from '../announcer';
import { countText } from '../number-text';
import { outputName } from '../series/outputs';
import { useShown } from '../store';
import { momentOf } from './legends';

export function Caption(): ReactNode {
  const dataset = useShown((shown) => shown.dataset);
  const units = useShown(({ view }) => view.units);
  const field = useShown(({ view }) => view.field);
  const { name, format, levels, leafCells } = dataset.summary;
  const facts = [
    format,
    levels.length === 1 ? '1 level' : `${levels.length} levels`,
    `${countText(leafCells)} cells`,
    ...momentOf(dataset.summary, units),
  ];
  useAnnouncement(`Showing ${field} of ${outputName(dataset)}`);
  return (
    <div className="caption">
      <title>{`${name} · amrscope`}</title>
      <h1>{outputName(dataset)}</h1>
      <p>{facts.join(' · ')}</p>
    </div>
  );
}
