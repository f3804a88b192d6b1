import { colorRangeOf } from '../../view/color-range';
import { valueAtShare } from '../../view/scale';
import { colorUnit, fieldUnit, quantityText, shownUnit } from '../annotations/units';
import type { Shown } from '../store';

type Picture = Pick<Shown, 'dataset' | 'view'>;

/** The value at a place on the ramp, as the colour bar gives it. */
export function colorValueText({ dataset, view }: Picture, at: number): string {
  const unit = shownUnit(colorUnit(dataset.summary, view), view.units);
  return quantityText(valueAtShare(colorRangeOf(view), at), unit, 3);
}

/** The value at a place in the opacity editor. */
export function fieldValueText({ dataset, view }: Picture, at: number): string {
  const unit = shownUnit(fieldUnit(dataset.summary, view.field), view.units);
  return quantityText(valueAtShare(view, at), unit, 3);
}
