import './particles.css';
import { type ReactNode, useEffect } from 'react';
import type { ParticleCloud } from '../../bricks/particle-cloud';
import { particleRamp } from '../../view/particle-look';
import { unitText } from '../file/unit-text';
import { numberText } from '../number-text';
import { gradientOf } from '../transfer/gradient';
import { ParticleCard } from './particle-card';
import { useParticles } from './particle-store';
import { listenForPicks } from './pick-particle';

function Legend({ set, color }: Required<Pick<ParticleCloud, 'set' | 'color'>>): ReactNode {
  const { attribute, unit, scale, min, max } = color;
  // Enough digits to tell the ends apart.
  const digits = [3, 6, 9].find((each) => numberText(min, each) !== numberText(max, each)) ?? 4;
  return (
    <figure className="particle-legend" aria-label={`Colours of ${set}`}>
      <figcaption>
        {attribute} <span className="color-bar-unit">{unitText(unit)}</span>
      </figcaption>
      {min < max && (
        <div className="color-bar-ramp" style={{ background: gradientOf(particleRamp(color)) }} />
      )}
      <p>
        <span>{numberText(min, digits)}</span>
        <span className="color-bar-unit">{min < max ? scale === 'log' && 'log' : 'for all'}</span>
        {min < max && <span>{numberText(max, digits)}</span>}
      </p>
    </figure>
  );
}

/** What lies over the picture for particles: the legend of their colours, and the one that was clicked. */
export function ParticleOverlay(): ReactNode {
  const { cloud, picked } = useParticles();

  useEffect(() => {
    const listening = new AbortController();
    listenForPicks(listening.signal);
    return () => listening.abort();
  }, []);

  return (
    cloud && (
      <div className="particle-overlay">
        {cloud.color && <Legend set={cloud.set} color={cloud.color} />}
        {picked && <ParticleCard cloud={cloud} {...picked} />}
      </div>
    )
  );
}
