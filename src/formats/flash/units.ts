import type { Unit } from '../../amr/dataset';
import type { Parameters } from './parameters';

/** A cgs unit, and the power of the scale factor that turns a comoving value into a proper one. */
type Dimension = [name: string, scalePower: number];

const DIMENSIONS: [RegExp, Dimension][] = [
  [/^(dens|pden)$/, ['g/cm³', -3]],
  [/^(pres|pion|pele|prad)$/, ['erg/cm³', -1]],
  [/^(temp|tion|tele|trad)$/, ['K', 2]],
  [/^vel[xyz]$/, ['cm/s', 1]],
  [/^(ener|eint|eion|eele|erad|gpot|gpol)$/, ['erg/g', 2]],
  [/^pos[xyz]$/, ['cm', 1]],
  [/^mass$/, ['g', 0]],
];

const GAUSS_PER_UNIT = new Map([
  ['none', Math.sqrt(4 * Math.PI)],
  ['cgs', 1],
]);

export interface Units {
  of(name: string): Unit | undefined;
  length?: Unit;
  time?: Unit;
  redshift?: number;
  notes: string[];
}

function redshiftOf(parameters: Parameters): number | undefined {
  const scale = parameters.number('scalefactor');
  const redshift = parameters.number('redshift') ?? 0;
  if (parameters.number('usecosmology') === 1) return scale && scale > 0 ? 1 / scale - 1 : redshift;
  // Every run stores a redshift. Where its parameters are there too, they must show the cosmology unit.
  const lacksCosmology = parameters.values.has('xmin') && !parameters.values.has('omegamatter');
  return redshift > 0 && !parameters.values.has('usecosmology') && !lacksCosmology ? redshift : undefined;
}

/** FLASH stores no units. Its physical constants are cgs unless the run chose otherwise. */
export function unitsOf(parameters: Parameters): Units {
  const redshift = redshiftOf(parameters);
  const system = parameters.keyword('unitsystem');
  if ((parameters.keyword('pc_unitsbase') ?? 'cgs') !== 'cgs' || system === 'si') {
    return { of: () => undefined, redshift, notes: [] };
  }
  const scale = 1 / (1 + (redshift ?? 0));
  const gauss = redshift === undefined ? GAUSS_PER_UNIT.get(system ?? '') : undefined;

  function of(name: string): Unit | undefined {
    if (/^mag[xyz]$/.test(name)) return gauss ? { name: 'G', factor: gauss } : undefined;
    const dimension = DIMENSIONS.find(([names]) => names.test(name))?.[1];
    return dimension && { name: dimension[0], factor: scale ** dimension[1] };
  }
  const notes = ['FLASH stores no units: cgs is assumed, which means nothing in a dimensionless problem.'];
  if (redshift !== undefined)
    notes.push('The stored values are comoving; their units convert them to proper ones.');
  return { of, length: of('posx'), time: { name: 's', factor: 1 }, redshift, notes };
}
