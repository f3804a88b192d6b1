import type { Unit } from '../../amr/dataset';
import type { Header } from './header';
import { codeUnit, unitNamed } from './units';

/** One axis of an image, in the coordinates that the dataset gets. */
export interface WorldAxis {
  /** The outer wall of the first pixel. */
  start: number;
  /** Negative where the coordinate falls from pixel to pixel. */
  step: number;
  /** What it measures, such as X or GLON, if the header says. */
  quantity?: string;
}

export interface World {
  axes: WorldAxis[];
  unit?: Unit;
  /** Positions can be compared only between images with the same frame. Undefined without any WCS keyword. */
  frame?: string;
  notes: string[];
}

const CELESTIAL = /^(RA--|DEC-|.LON|.LAT|..LN|..LT)-[A-Z]{3}/;
/** The fifth letter on names an algorithm, such as WAVE-LOG. FELO is a velocity that is even in frequency. */
const NOT_LINEAR = /^(.{4}-(LOG|TAB|GRI|GRA|[FWVA]2[FWVA])|FELO)/;
const SPECTRAL = /^(FREQ|ENER|WAVN|VRAD|WAVE|VOPT|ZOPT|AWAV|VELO|BETA)/;
/** A matrix that was computed from an angle of 0 or 180 degrees has such crumbs off its diagonal. */
const NO_ROTATION = 1e-10;

const PIXELS: WorldAxis = { start: 0.5, step: 1 };

/** The change of world coordinate `i` per pixel along axis `j`. Both count from 1, as the keywords do. */
function matrixOf(header: Header): (i: number, j: number) => number {
  const has = (pattern: RegExp): boolean =>
    [...header.values.keys()].some((keyword) => pattern.test(keyword));
  const scale = (i: number): number => header.number(`CDELT${i}`) ?? 1;
  if (has(/^CD\d+_\d+$/) && !has(/^PC\d+_\d+$/)) {
    // Cubes often have CD for the sky and CDELT for the third axis.
    const hasRow = (i: number): boolean => has(new RegExp(`^CD${i}_\\d+$`));
    return (i, j) => header.number(`CD${i}_${j}`) ?? (i === j && !hasRow(i) ? scale(i) : 0);
  }
  const angle = has(/^PC\d/) ? 0 : ((header.number('CROTA2') ?? 0) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return (i, j) => {
    if (angle !== 0 && i <= 2 && j <= 2) return scale(j) * (i === j ? cos : sin * (i - j));
    const older = [2, 3].map((digits) => [i, j].map((n) => String(n).padStart(digits, '0')));
    const keywords = [
      `PC${i}_${j}`,
      ...older.flatMap((pair) => [`PC${pair.join('_')}`, `PC${pair.join('')}`]),
    ];
    const stated = keywords.map((keyword) => header.number(keyword)).find((value) => value !== undefined);
    return scale(i) * (stated ?? (i === j ? 1 : 0));
  };
}

/** Keywords have about 14 digits, so a wall at 0 comes out a trace beside it. */
function wallBefore(value: number, distance: number): number {
  return Math.abs(value - distance) < 1e-13 * Math.abs(value) ? 0 : value - distance;
}

/** `numbers` are the FITS axes that become x, y and z. */
export function worldOf(header: Header, numbers: readonly number[]): World {
  const stated = (n: number): boolean =>
    ['CRPIX', 'CRVAL', 'CDELT', `CD${n}_`, `PC${n}_`].some((prefix) => header.values.has(prefix + n));
  if (!numbers.some(stated)) return { axes: numbers.map(() => PIXELS), notes: [] };

  const matrix = matrixOf(header);
  const axes = numbers.map((n) => {
    const type = header.string(`CTYPE${n}`) ?? '';
    const sky = CELESTIAL.test(type);
    const unit = header.string(`CUNIT${n}`) ?? (sky ? 'deg' : undefined);
    const [pixel, value] = [header.number(`CRPIX${n}`) ?? 0, header.number(`CRVAL${n}`) ?? 0];
    return { n, type, sky, unit, pixel, value, step: matrix(n, n) };
  });
  const units = new Set(axes.flatMap(({ unit }) => unit ?? []));
  const kinds = new Set(
    axes.map(({ sky, type }) => (sky ? 'sky' : SPECTRAL.test(type) ? 'spectrum' : 'other')),
  );
  const rotated = axes.some(({ n, step }) =>
    numbers.some((other) => other !== n && Math.abs(matrix(n, other)) > NO_ROTATION * Math.abs(step)),
  );

  const obstacles: [boolean, string][] = [
    [rotated, 'are rotated against the pixels'],
    [axes.some(({ type }) => NOT_LINEAR.test(type)), 'are not linear'],
    [axes.some(({ step }) => step === 0 || !Number.isFinite(step)), 'have a step of 0 or infinity'],
    [units.size > 1 || kinds.size > 1, 'have different units, so the grid has no true shape'],
    [numbers.some((n) => !stated(n) && header.number(`NAXIS${n}`) !== 1), 'leave out an axis'],
  ];
  const obstacle = obstacles.find(([applies]) => applies)?.[1];
  if (obstacle) {
    const frame = JSON.stringify([axes, numbers.map((i) => numbers.map((j) => matrix(i, j)))]);
    const note = `Positions are pixel numbers, counted from 1: the world coordinates ${obstacle}.`;
    return { axes: numbers.map(() => PIXELS), frame, notes: [note] };
  }

  // A projection is linear only in its own plane, except for the plate carrée about the equator.
  const onEquator = axes.every(
    ({ type, value }) => type.endsWith('-CAR') && (!/^(DEC|.LAT|..LT)/.test(type) || value === 0),
  );
  const projected = kinds.has('sky') && !onEquator;
  const reference = axes.map(({ type, value }) => `${type} = ${value}`).join(', ');
  const notes = projected ? [`Positions are offsets in the plane of the projection, from ${reference}.`] : [];
  for (const { n, step } of axes) {
    if (step < 0)
      notes.push(`Axis ${n} has a negative step, and is turned round so that its coordinate rises.`);
  }
  const unit = unitNamed([...units][0]) ?? codeUnit(header, 'C');
  return {
    axes: axes.map(({ type, pixel, value, step }) => ({
      start: wallBefore(projected ? 0 : value, (pixel - 0.5) * step),
      step,
      quantity: /^(LINEAR)?$/i.test(type) ? undefined : type.toUpperCase(),
    })),
    unit,
    frame: JSON.stringify([unit, projected && reference]),
    notes,
  };
}
