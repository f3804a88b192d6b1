import './particles.css';
import type { ReactNode } from 'react';
import { particleLegendOf } from '../stage/legends';
import { useShown } from '../store';
import { gradientOf } from '../transfer/gradient';
import { useParticles } from './particle-store';

export function ParticleLegend(): ReactNode {
  const color = useParticles(({ cloud }) => cloud?.color);
  const units = useShown(({ view }) => view.units);
  if (!color) return null;
  const { min, max } = color;
  const { title, unit, ramp, ticks } = particleLegendOf(color, units);
  return (
    <figure className="particle-legend" aria-label="Colours of the particles">
      <figcaption>
        {title} <span className="particle-legend-aside">{unit}</span>
      </figcaption>
      {min < max && <div className="color-bar-ramp" style={{ background: gradientOf(ramp) }} />}
      <p>
        <span>{ticks[0].label}</span>
        <span className="particle-legend-aside">
          {min < max ? color.scale === 'log' && 'log' : 'for all'}
        </span>
        {min < max && <span>{ticks[1].label}</span>}
      </p>
    </figure>
  );
}
