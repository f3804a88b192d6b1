import type { ReactNode } from 'react';
import { unitText } from '../file/unit-text';
import { useShown } from '../store';
import { gradientOf } from '../transfer/gradient';
import { ticksOf } from './ticks';

export function ColorBar(): ReactNode {
  const view = useShown((shown) => shown.view);
  const unit = useShown(
    ({ dataset }) => dataset.summary.fields.find(({ name }) => name === view.field)?.unit,
  );
  return (
    <figure className="color-bar">
      <figcaption>
        {view.field} <span className="color-bar-unit">{unitText(unit)}</span>
      </figcaption>
      <div className="color-bar-ramp" style={{ background: gradientOf(view.ramp) }} />
      <div className="color-bar-ticks">
        {ticksOf(view).map(({ share, label }) => (
          <span key={share} style={{ left: `${100 * share}%` }}>
            {label}
          </span>
        ))}
      </div>
    </figure>
  );
}
