import type { ReactNode } from 'react';
import { numberText } from '../number-text';
import { useShown } from '../store';
import { colorUnit, fieldUnit, quantityText, shownUnit } from './units';

interface Props {
  min: number;
  max: number;
  isColor?: boolean;
}

/** Goes under a pair of range boxes, whose numbers are in the file's units. */
export function RangeInUnits({ min, max, isColor }: Props): ReactNode {
  const view = useShown((all) => all.view);
  const summary = useShown(({ dataset }) => dataset.summary);
  const spansRamp = isColor || view.mode === 'projection';
  const shown = shownUnit(spansRamp ? colorUnit(summary, view) : fieldUnit(summary, view.field), view.units);
  if (!shown || shown.factor === 1) return null;
  return (
    <p className="range-in-units" title="The boxes hold the file's own numbers">
      = {numberText(min * shown.factor, 3)} to {quantityText(max, shown, 3)}
    </p>
  );
}
