import type { ReactNode } from 'react';
import { changeView } from '../change-view';
import { Amount } from '../controls/amount';
import { Check } from '../controls/check';
import { Choice } from '../controls/choice';
import { Section } from '../controls/section';
import { useShown } from '../store';

const TONE_MAPS = { soft: 'Soft', filmic: 'Filmic', clip: 'None' };
const BACKGROUNDS = { dark: 'Dark', white: 'White' };

export function LightPanel(): ReactNode {
  const { mode, light, toneMap, background } = useShown((shown) => shown.view);
  const isVolume = mode === 'volume';
  return (
    <Section title="Light">
      {isVolume && (
        <>
          <Amount
            name="absorption"
            label="Absorption"
            hint="How much the gas hides what is behind it; 0 is an X-ray picture"
            ends={[0, 4]}
            most={100}
          />
          <Amount
            name="light"
            label="Lamp"
            hint="A distant light that casts shadows; 0 is off"
            ends={[0, 5]}
            most={100}
          />
        </>
      )}
      {((isVolume && light > 0) || mode === 'surface') && (
        <>
          <Amount
            name="lightAzimuth"
            label="Around"
            hint="The lamp's direction about z, in degrees"
            least={-180}
            most={180}
            step={1}
          />
          <Amount
            name="lightElevation"
            label="Height"
            hint="The lamp's height, in degrees"
            least={-90}
            most={90}
            step={1}
          />
        </>
      )}
      {(isVolume || mode === 'surface') && (
        <>
          <Amount
            name="exposure"
            label="Exposure"
            hint="In stops: each doubles the light"
            ends={[-4, 4]}
            least={-20}
            most={20}
          />
          <div className="row" title="How light too bright for the screen is shown">
            <span className="row-label">Tone</span>
            <Choice
              label="Tone mapping"
              options={TONE_MAPS}
              value={toneMap}
              onChange={(value) => changeView({ toneMap: value })}
            />
          </div>
        </>
      )}
      <div className="row">
        <span className="row-label">Backdrop</span>
        <Choice
          label="Background"
          options={BACKGROUNDS}
          value={background}
          onChange={(value) => changeView({ background: value })}
        />
      </div>
      {isVolume && (
        <Check
          name="followZoom"
          label="Opacity follows the zoom"
          hint="In a zoom, clear the fog around the centre and fade out what is far from it"
        />
      )}
    </Section>
  );
}
