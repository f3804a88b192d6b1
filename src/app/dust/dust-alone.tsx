import { type ReactNode, useState } from 'react';
import type { Dust } from '../../amr/dust';
import { FIXED_DEFAULTS } from '../../view/view';
import { Section } from '../controls/section';
import { DustPlots } from './dust-plots';
import { WavelengthRow } from './wavelength-row';

/** For a file without a picture, and so without a view to keep the wavelength. */
export function DustAlone({ dust }: { dust: Dust[] }): ReactNode {
  const [wavelength, setWavelength] = useState<number>(FIXED_DEFAULTS.wavelength);
  return (
    <Section title="Plots">
      <DustPlots {...{ dust, wavelength }} />
      <WavelengthRow {...{ dust, wavelength }} onChange={setWavelength} />
    </Section>
  );
}
