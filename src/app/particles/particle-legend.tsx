import './particles.css';
import type { ReactNode } from 'react';
import { particleRamp } from '../../view/particle-look';
import { shownUnit } from '../annotations/units';
import { numberText } from '../number-text';
import { useShown } from '../store';
import { gradientOf } from '../transfer/gradient';
import { useParticles } from './particle-store';

export function ParticleLegend(): ReactNode {
  const color = useParticles(({ cloud }) => cloud?.color);
  const unit = useShown(({ view }) => shownUnit(color?.unit, view.units));
  if (!color) return null;
  const [min, max] = [color.min, color.max].map((end) => end * (unit?.factor ?? 1));
  // Enough digits to tell the ends apart.
  const digits = [3, 6, 9].find((each) => numberText(min, each) !== numberText(max, each)) ?? 4;
  return (
    <figure className="particle-legend" aria-label="Colours of the particles">
      <figcaption>
        {color.attribute} <span className="particle-legend-aside">{unit?.name}</span>
      </figcaption>
      {min < max && (
        <div className="color-bar-ramp" style={{ background: gradientOf(particleRamp(color)) }} />
      )}
      <p>
        <span>{numberText(min, digits)}</span>
        <span className="particle-legend-aside">
          {min < max ? color.scale === 'log' && 'log' : 'for all'}
        </span>
        {min < max && <span>{numberText(max, digits)}</span>}
      </p>
    </figure>
  );
}
