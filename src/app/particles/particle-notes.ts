import { countText } from '../number-text';
import { useShown } from '../store';
import { useParticles } from './particle-store';

/** What the picture leaves out of the particles that the view asks for. */
export function useParticleNotes(): string[] {
  const { particles, particleSizeBy, particleColorBy } = useShown(({ view }) => view);
  const sets = useShown(({ dataset }) => dataset.summary.particles);
  const { cloud, failure } = useParticles();
  if (particles === null) return [];
  const set = sets.find(({ name }) => name === particles);
  if (!set) return [`This output has no particles named "${particles}".`];
  if (failure) return [`The particles are not drawn. ${failure}`];
  const unplaced = cloud ? set.count - cloud.indices.length : 0;
  return [
    ...[...new Set([particleSizeBy, particleColorBy])]
      .filter((name) => name !== null && !set.attributes.includes(name))
      .map((name) => `The particles have no attribute "${name}".`),
    ...(unplaced > 0 ? [`Particles without a finite position are not drawn: ${countText(unplaced)}.`] : []),
  ];
}
