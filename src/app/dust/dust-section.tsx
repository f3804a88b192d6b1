import type { ReactNode } from 'react';
import { extinctionFormula } from '../../fields/extinction';
import type { View } from '../../view/view';
import { changeView } from '../change-view';
import { Section } from '../controls/section';
import { showField } from '../opening/show-field';
import { useShown } from '../store';
import { WavelengthRow } from './wavelength-row';

export function DustSection(): ReactNode {
  const dust = useShown(({ dataset }) => dataset.summary.dust) ?? [];
  const wavelength = useShown(({ view }) => view.wavelength);
  const physical = useShown(({ view }) => view.physical);
  const showsExtinction = useShown(({ view }) => view.field === extinctionFormula(view.wavelength));

  function show(settings: Partial<View>): void {
    if (showsExtinction) changeView(settings);
    else void showField(extinctionFormula(wavelength), settings);
  }

  function changeWavelength(micron: number): void {
    if (showsExtinction) void showField(extinctionFormula(micron), { wavelength: micron, physical });
    else changeView({ wavelength: micron });
  }

  return (
    <Section title="Dust">
      <WavelengthRow {...{ dust, wavelength }} onChange={changeWavelength} />
      <div className="button-pair">
        <button
          type="button"
          className="button"
          onClick={() => show({ mode: 'projection', colorField: null })}
        >
          Optical depth map
        </button>
        <button type="button" className="button" onClick={() => show({ mode: 'volume', physical: true })}>
          As the volume's opacity
        </button>
      </div>
    </Section>
  );
}
