import type { Dataset, Unit } from '../../amr/dataset';
import type { Card } from './cards';
import { fitsUnit, fitsUnitName } from './units';

/** Values stay in the file's units. Where those are code units, the factor gets a card of its own. */
export function factorCards(prefix: string, what: string, unit: Unit | undefined): Card[] {
  if (!unit || unit.factor === 1) return [];
  return [
    [`${prefix}FACTOR`, unit.factor, `${what} x this is in ${prefix}FACUNIT`],
    [`${prefix}FACUNIT`, fitsUnitName(unit.name)],
  ];
}

/** Which output it is, and when. */
export function outputCards({ name, time, timeUnit, redshift }: Dataset): Card[] {
  return [
    ['TIME', Number.isFinite(time) ? time : undefined],
    ['TIMEUNIT', fitsUnit(timeUnit)],
    ...factorCards('T', 'TIME', timeUnit),
    ['REDSHIFT', Number.isFinite(redshift) ? redshift : undefined],
    ['OBJECT', name],
    ['CREATOR', 'amrscope'],
  ];
}
