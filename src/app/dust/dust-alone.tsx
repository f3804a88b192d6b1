import { type ReactNode, useState } from 'react';
import type { Dust } from '../../amr/dust';
import { FIXED_DEFAULTS } from '../../view/view';
import { Section } from '../controls/section';
import { type DustChoice, DustPlots } from './dust-plots';
import { WavelengthRow } from './wavelength-row';

/** For a file without a picture, and so without a view to keep its settings. */
export function DustAlone({ dust }: { dust: Dust[] }): ReactNode {
  const [wavelength, setWavelength] = useState<number>(FIXED_DEFAULTS.wavelength);
  const [choice, setChoice] = useState<DustChoice>({ dustPlot: 'opacity', dustPopulation: 0 });
  return (
    <Section title="Plots">
      <DustPlots
        {...{ dust, wavelength }}
        {...choice}
        onChange={(part) => setChoice({ ...choice, ...part })}
      />
      <WavelengthRow {...{ dust, wavelength }} onChange={setWavelength} />
    </Section>
  );
}
