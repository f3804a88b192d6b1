import type { ReactNode } from 'react';
import { useShown } from '../store';
import { roundLength, shownUnit } from './units';

/** As a share of the picture's shorter side, which spans the view's width and is 100cqmin. */
const LONGEST = 0.22;

export function ScaleBar(): ReactNode {
  const width = useShown(({ view }) => view.width);
  const unit = useShown(({ dataset, view }) => shownUnit(dataset.summary.lengthUnit, view.units));
  const { length, label } = roundLength(LONGEST * width, unit);
  const text = unit ? label : `${label} (file units)`;
  return (
    <div className="scale-bar" role="img" aria-label={`Scale bar: ${text}`}>
      <span>{text}</span>
      <i style={{ width: `${(100 * length) / width}cqmin` }} />
    </div>
  );
}
