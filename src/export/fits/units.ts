import type { Unit } from '../../amr/dataset';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** In the standard's spelling: g/cm³ is `g cm-3`, and erg/s/g is `erg s-1 g-1`. */
export function fitsUnitName(name: string): string {
  if (!/[/⁰¹²³⁴-⁹]/.test(name) || !/^[A-Za-z /()⁰¹²³⁴-⁹]+$/.test(name)) return name;
  const terms = name.split('/').flatMap((part, n) =>
    [...part.matchAll(/([A-Za-z]+)([⁰¹²³⁴-⁹]?)/g)].map(([, symbol, raised]) => {
      const power = (raised ? SUPERSCRIPTS.indexOf(raised) : 1) * (n > 0 ? -1 : 1);
      return power === 1 ? symbol : `${symbol}${power}`;
    }),
  );
  return terms.join(' ');
}

/** For a unit that the values are in as they stand. FITS has no way to write one with an arbitrary factor. */
export function fitsUnit(unit: Unit | undefined): string | undefined {
  return unit?.factor === 1 ? fitsUnitName(unit.name) : undefined;
}
