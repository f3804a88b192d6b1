import type { ReactNode } from 'react';
import { scaleBarOf } from '../stage/legends';
import { useShown } from '../store';

export function ScaleBar(): ReactNode {
  const width = useShown(({ view }) => view.width);
  const units = useShown(({ view }) => view.units);
  const summary = useShown(({ dataset }) => dataset.summary);
  const { share, text } = scaleBarOf(summary, { width, units });
  return (
    <div className="scale-bar" role="img" aria-label={`Scale bar: ${text}`}>
      <span>{text}</span>
      <i style={{ width: `${100 * share}cqmin` }} />
    </div>
  );
}
