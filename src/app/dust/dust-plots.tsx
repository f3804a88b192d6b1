import { type ReactNode, useMemo, useState } from 'react';
import type { Dust } from '../../amr/dust';
import { Choice } from '../controls/choice';
import { Chart } from '../plot/chart';
import { SaveButton } from '../plot/save-button';
import { DUST_FIGURES } from './dust-figures';

const CAPTIONS = {
  opacity: 'Opacity',
  albedo: 'Albedo',
  phase: 'Phase',
  means: 'Means',
  emissivity: 'Emissivity',
};

interface Props {
  dust: Dust[];
  wavelength: number;
  /** Small buttons at the end of the head. */
  actions?: ReactNode;
}

export function DustPlots({ dust, wavelength, actions }: Props): ReactNode {
  const [kind, setKind] = useState<keyof typeof CAPTIONS>('opacity');
  const [chosen, setChosen] = useState(0);
  const grains = dust[chosen] ?? dust[0];
  const figure = useMemo(() => DUST_FIGURES[kind](grains, wavelength), [kind, grains, wavelength]);
  return (
    <>
      <header className="plot-head">
        <Choice label="Dust plot" options={CAPTIONS} value={kind} onChange={setKind} />
        <SaveButton name={`${grains.name}-${kind}`} table={figure?.table} />
        {actions}
      </header>
      {dust.length > 1 && (
        <select
          aria-label="Dust population"
          value={dust.indexOf(grains)}
          onChange={({ target }) => setChosen(Number(target.value))}
        >
          {dust.map(({ name, population }, n) => (
            <option key={population} value={n}>
              Population {population}: {name}
            </option>
          ))}
        </select>
      )}
      {figure ? (
        <Chart figure={figure} />
      ) : (
        <p className="measure-hint" role="status">
          The tables of this dust do not reach {wavelength} µm.
        </p>
      )}
    </>
  );
}
