import type { Unit } from '../../amr/dataset';
import { numberText } from '../number-text';

/** What to write after a number in the file's own units. */
export function unitText(unit: Unit | undefined): string {
  if (!unit) return '';
  return unit.factor === 1 ? unit.name : `× ${numberText(unit.factor)} ${unit.name}`;
}
