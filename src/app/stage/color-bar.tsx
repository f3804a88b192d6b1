import type { ReactNode } from 'react';
import { useShown } from '../store';
import { gradientOf } from '../transfer/gradient';
import { colorLegendOf } from './legends';

export function ColorBar(): ReactNode {
  const view = useShown((shown) => shown.view);
  const summary = useShown(({ dataset }) => dataset.summary);
  const { title, unit, ramp, ticks } = colorLegendOf(summary, view);
  return (
    <figure className="color-bar">
      <figcaption>
        {title} <span className="color-bar-unit">{unit}</span>
      </figcaption>
      <div className="color-bar-ramp" style={{ background: gradientOf(ramp) }} />
      <div className="color-bar-ticks">
        {ticks.map(({ share, label }) => (
          <span key={share} style={{ left: `${100 * share}%` }}>
            {label}
          </span>
        ))}
      </div>
    </figure>
  );
}
