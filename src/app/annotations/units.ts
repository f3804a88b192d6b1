import type { Unit } from '../../amr/dataset';
import type { Summary } from '../../amr/summary';
import { wavelengthOf } from '../../fields/extinction';
import { colorSourceOf } from '../../view/color-range';
import { isValidRange } from '../../view/scale';
import type { Range, View } from '../../view/view';
import { numberText } from '../number-text';

const [AU, PARSEC, YEAR] = [1.495978707e13, 3.085677581491367e18, 31_557_600];

/** In ascending order: a unit's name, its size in cgs, and the least amount of it that is written so. */
type Ladder = [name: string, size: number, from: number][];

const LENGTHS: Ladder = [
  ['nm', 1e-7, 0],
  ['µm', 1e-4, 1],
  ['mm', 0.1, 1],
  ['cm', 1, 1],
  ['m', 100, 1],
  ['km', 1e5, 1],
  ['au', AU, 0.01],
  ['pc', PARSEC, 0.1],
  ['kpc', 1e3 * PARSEC, 1],
  ['Mpc', 1e6 * PARSEC, 1],
  ['Gpc', 1e9 * PARSEC, 1],
];

const TIMES: Ladder = [
  ['s', 1, 0],
  ['yr', YEAR, 0.1],
  ['kyr', 1e3 * YEAR, 1],
  ['Myr', 1e6 * YEAR, 1],
  ['Gyr', 1e9 * YEAR, 1],
];

const sizeOn = (ladder: Ladder, { name }: Unit): number | undefined =>
  ladder.find(([each]) => each === (name === 'AU' ? 'au' : name))?.[1];

/** The unit that suits an amount in the file's units. One that is not on the ladder, such as degrees, stays. */
function suitedUnit(ladder: Ladder, amount: number, unit: Unit): Unit {
  const inCgs = unit.factor * (sizeOn(ladder, unit) ?? Number.NaN);
  const rung = ladder.findLast(([, size, from]) => Math.abs(amount) * inCgs >= from * size);
  return rung ? { name: rung[0], factor: inCgs / rung[1] } : unit;
}

export function quantityText(value: number, unit: Unit | undefined, digits = 4): string {
  return unit ? `${numberText(value * unit.factor, digits)} ${unit.name}` : numberText(value, digits);
}

/** What the file's numbers are converted to for show, if anything. */
export const shownUnit = (unit: Unit | undefined, units: View['units']): Unit | undefined =>
  units === 'physical' ? unit : undefined;

export function timeText(time: number, timeUnit: Unit | undefined, units: View['units']): string {
  const unit = shownUnit(timeUnit, units);
  return quantityText(time, unit && suitedUnit(TIMES, time, unit));
}

export function lengthUnitFor(length: number, lengthUnit: Unit | undefined): Unit | undefined {
  return lengthUnit && suitedUnit(LENGTHS, length, lengthUnit);
}

/** The longest round length that is at most `longest`. Both are in the file's units. */
export function roundLength(
  longest: number,
  lengthUnit: Unit | undefined,
): { length: number; label: string } {
  const unit = lengthUnitFor(longest, lengthUnit);
  const factor = unit?.factor ?? 1;
  const [mantissa, exponent] = (longest * factor).toExponential().split('e').map(Number);
  const length = Number(`${[5, 2, 1].find((round) => round <= mantissa)}e${exponent}`) / factor;
  return { length, label: quantityText(length, unit) };
}

type Described = Pick<Summary, 'fields' | 'lengthUnit'>;

export function fieldUnit({ fields, lengthUnit }: Described, field: string): Unit | undefined {
  if (lengthUnit && wavelengthOf(field))
    return { name: `${lengthUnit.name}⁻¹`, factor: 1 / lengthUnit.factor };
  return fields.find(({ name }) => name === field)?.unit;
}

function timesLength(unit: Unit, length: Unit): Unit {
  const centimetres = sizeOn(LENGTHS, length);
  const factor = unit.factor * length.factor;
  return centimetres && unit.name.endsWith('/cm³')
    ? { name: unit.name.replace(/³$/, '²'), factor: factor * centimetres }
    : { name: `${unit.name} · ${length.name}`, factor };
}

/** The unit of the values that the ramp spans. */
export function colorUnit(summary: Described, view: View): Unit | undefined {
  const { field, isColumn } = colorSourceOf(view);
  if (isColumn && wavelengthOf(field)) return undefined;
  const unit = fieldUnit(summary, field);
  return isColumn ? unit && summary.lengthUnit && timesLength(unit, summary.lengthUnit) : unit;
}

/** Undefined if the converted ends leave float64. */
export function rangeIn({ scale, min, max, threshold }: Range, { factor }: Unit): Range | undefined {
  const range = { scale, min: min * factor, max: max * factor, threshold: threshold * factor };
  return isValidRange(range) ? range : undefined;
}
