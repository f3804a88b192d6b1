import type { ReactNode } from 'react';
import { FLOATS_PER_PARTICLE } from '../../bricks/particle-cloud';
import { particleProjector } from '../../render/particle-places';
import { useStore } from '../store';
import { useParticles } from './particle-store';
import { shotInCssPixels } from './pick-particle';

/** Marks the particle that the card is about. */
export function ParticleRing(): ReactNode {
  const { cloud, picked } = useParticles();
  const shown = useStore((state) => picked && state.shown);
  const seen = cloud && picked && shown && particleProjector(cloud, shotInCssPixels(shown))(picked.particle);
  if (!seen) return null;
  const style = {
    left: `calc(50% + ${100 * seen[0]}cqmin)`,
    top: `calc(50% - ${100 * seen[1]}cqmin)`,
    width: shown.view.particleSize * cloud.data[FLOATS_PER_PARTICLE * picked.particle + 6] + 10,
  };
  return (
    <div className="particle-overlay">
      <div className="particle-ring" style={style} />
    </div>
  );
}
