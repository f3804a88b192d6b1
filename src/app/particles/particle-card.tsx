import { LocateFixed, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ParticleValue } from '../../amr/particles';
import { vec3 } from '../../amr/vec3';
import { FLOATS_PER_PARTICLE, type ParticleCloud, positionOf } from '../../bricks/particle-cloud';
import { particleProjector } from '../../render/particle-places';
import { changeView } from '../change-view';
import { IconButton } from '../controls/icon-button';
import { Facts } from '../file/facts';
import { unitText } from '../file/unit-text';
import { countText, numberText } from '../number-text';
import { useShown } from '../store';
import { pickParticle, shotInCssPixels } from './pick-particle';

interface Props {
  cloud: ParticleCloud;
  particle: number;
  values?: ParticleValue[];
}

/** Every digit that is stored, so that an id stays whole and a position can be typed in elsewhere. */
function valueText({ value, unit }: ParticleValue): string {
  return `${Number.isSafeInteger(value) ? value : numberText(value, 17)} ${unitText(unit)}`.trim();
}

export function ParticleCard({ cloud, particle, values }: Props): ReactNode {
  const shown = useShown((all) => all);
  const { center, particleSize } = shown.view;
  const seen = particleProjector(cloud, shotInCssPixels(shown))(particle);
  const position = positionOf(cloud, particle);
  const centre = (): void =>
    changeView({ center: vec3((axis) => (axis < cloud.dimensions ? position : center)[axis]) });
  return (
    <>
      {seen && (
        <div
          className="particle-ring"
          style={{
            left: `calc(50% + ${100 * seen[0]}cqmin)`,
            top: `calc(50% - ${100 * seen[1]}cqmin)`,
            width: particleSize * cloud.data[FLOATS_PER_PARTICLE * particle + 6] + 10,
          }}
        />
      )}
      <section className="particle-card" aria-label="Particle">
        <header>
          <h2>
            {cloud.set} <span>no. {countText(cloud.indices[particle] + 1)}</span>
          </h2>
          <IconButton label="Centre on the particle" icon={LocateFixed} onClick={centre} />
          <IconButton label="Close (Esc)" icon={X} onClick={() => pickParticle(undefined)} />
        </header>
        {values ? <Facts rows={values.map((each) => [each.name, valueText(each)])} /> : <p>Reading…</p>}
      </section>
    </>
  );
}
