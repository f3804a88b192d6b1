import { create } from 'zustand';
import type { ParticleValue } from '../../amr/particles';
import type { ParticleCloud } from '../../bricks/particle-cloud';

interface ParticleState {
  /** What is drawn. */
  cloud?: ParticleCloud;
  /** Why the wanted particles are not. */
  failure?: string;
  /** The place in the cloud of the one that was clicked, and its values once they are read. */
  picked?: { particle: number; values?: ParticleValue[] };
}

export const useParticles = create<ParticleState>(() => ({}));
