import type { ReactNode } from 'react';
import { wavelengthOf } from '../../fields/extinction';
import { colorRangeOf, colorSourceOf, colorTitleOf } from '../../view/color-range';
import type { View } from '../../view/view';
import { colorUnit, rangeIn } from '../annotations/units';
import { unitText } from '../file/unit-text';
import { useShown } from '../store';
import { gradientOf } from '../transfer/gradient';
import { ticksOf } from './ticks';

function titleOf(view: View): string {
  const { field, isColumn } = colorSourceOf(view);
  const micron = isColumn && wavelengthOf(field);
  return micron ? `Optical depth at ${micron} µm` : colorTitleOf(view);
}

export function ColorBar(): ReactNode {
  const view = useShown((shown) => shown.view);
  const summary = useShown(({ dataset }) => dataset.summary);
  const unit = colorUnit(summary, view);
  const stored = colorRangeOf(view);
  const physical = unit && view.units === 'physical' ? rangeIn(stored, unit) : undefined;
  return (
    <figure className="color-bar">
      <figcaption>
        {titleOf(view)} <span className="color-bar-unit">{physical ? unit?.name : unitText(unit)}</span>
      </figcaption>
      <div className="color-bar-ramp" style={{ background: gradientOf(view.ramp) }} />
      <div className="color-bar-ticks">
        {ticksOf(physical ?? stored).map(({ share, label }) => (
          <span key={share} style={{ left: `${100 * share}%` }}>
            {label}
          </span>
        ))}
      </div>
    </figure>
  );
}
