import { type ReactNode, useMemo } from 'react';
import type { Dust } from '../../amr/dust';
import type { View } from '../../view/view';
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

export type DustChoice = Pick<View, 'dustPlot' | 'dustPopulation'>;

interface Props extends DustChoice {
  dust: Dust[];
  wavelength: number;
  onChange(part: Partial<DustChoice>): void;
  /** Small buttons at the end of the head. */
  actions?: ReactNode;
}

export function DustPlots({
  dust,
  wavelength,
  dustPlot: kind,
  dustPopulation,
  onChange,
  actions,
}: Props): ReactNode {
  const grains = dust.find(({ population }) => population === dustPopulation) ?? dust[0];
  const figure = useMemo(() => DUST_FIGURES[kind](grains, wavelength), [kind, grains, wavelength]);
  return (
    <>
      <header className="plot-head">
        <Choice
          label="Dust plot"
          options={CAPTIONS}
          value={kind}
          onChange={(dustPlot) => onChange({ dustPlot })}
        />
        <SaveButton name={`${grains.name}-${kind}`} table={figure?.table} />
        {actions}
      </header>
      {dust.length > 1 && (
        <select
          aria-label="Dust population"
          value={grains.population}
          onChange={({ target }) => onChange({ dustPopulation: Number(target.value) })}
        >
          {dust.map(({ name, population }) => (
            <option key={population} value={population}>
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
