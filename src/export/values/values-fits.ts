import type { Dataset, Unit } from '../../amr/dataset';
import type { ValueMap } from '../../amr/value-map';
import { AXIS_NAMES, type Vec3 } from '../../amr/vec3';
import { wavelengthOf } from '../../fields/extinction';
import type { OnShare, OutputFile } from '../destination';
import type { Card } from '../fits/cards';
import { writeFitsImage } from '../fits/image';
import { factorCards, outputCards } from '../fits/output-cards';
import { fitsUnit, fitsUnitName } from '../fits/units';
import { mapValues } from './map-values';

/** g cm-3 times cm is g cm-2. */
function timesLength(unit: Unit, length: Unit): Unit {
  const terms = fitsUnitName(unit.name).split(' ');
  const at = terms.findIndex((term) => term.replace(/-?\d+$/, '') === length.name);
  if (at < 0) terms.push(length.name);
  else {
    const power = Number(terms[at].slice(length.name.length) || 1) + 1;
    terms.splice(at, 1, ...(power === 0 ? [] : [`${length.name}${power === 1 ? '' : power}`]));
  }
  return { name: terms.join(' '), factor: unit.factor * length.factor };
}

function unitOf({ fields, lengthUnit }: Dataset, { mode, field, secondField }: ValueMap): Unit | undefined {
  const shown = secondField ?? field;
  const isColumn = mode === 'projection' && secondField === undefined;
  if (lengthUnit && wavelengthOf(shown))
    return isColumn ? undefined : { name: `${lengthUnit.name}-1`, factor: 1 / lengthUnit.factor };
  const unit = fields.find(({ name }) => name === shown)?.unit;
  return isColumn ? unit && lengthUnit && timesLength(unit, lengthUnit) : unit;
}

/** Along an axis of space they are that coordinate, and else the distance from the centre. */
function worldCards(map: ValueMap, unit: string | undefined, factor = 1, suffix = ''): Card[] {
  return [map.right, map.up].flatMap((direction, n): Card[] => {
    const axis = direction.findIndex((part) => Math.abs(part) === 1);
    const key = `${n + 1}${suffix}`;
    return [
      [`CTYPE${key}`, axis < 0 ? ['RIGHT', 'UP'][n] : AXIS_NAMES[axis].toUpperCase()],
      [`CUNIT${key}`, unit],
      [`CRPIX${key}`, ([map.columns, map.rows][n] + 1) / 2],
      [`CRVAL${key}`, axis < 0 ? 0 : factor * map.center[axis]],
      [`CDELT${key}`, factor * map.pixel * (direction[axis] ?? 1)],
    ];
  });
}

function vectorCards(stem: string, vector: Vec3 | false | undefined, comment: string): Card[] {
  return vector
    ? AXIS_NAMES.map((name, axis) => [stem + name.toUpperCase(), vector[axis], axis ? '' : comment])
    : [];
}

function describe({ mode, field, secondField, interpolation, eyeDistance }: ValueMap): string {
  const what = {
    slice: `${field} on the plane`,
    projection: secondField
      ? `the mean of ${secondField}, weighted by ${field},`
      : `the integral of ${field}`,
    max: `${secondField ? `${secondField} at ` : ''}the maximum of ${field}`,
  }[mode];
  return [
    `Each pixel holds ${what} ${mode === 'slice' ? 'at' : 'along the ray through'} its centre, computed in float64 from the stored values,`,
    interpolation === 'linear' ? 'interpolated between cell centres.' : 'with cells taken as constant.',
    'NaN is where there is no data.',
    ...(Number.isFinite(eyeDistance)
      ? ['The view has perspective: coordinates hold at the depth of the centre.']
      : []),
  ].join(' ');
}

function cardsOf(dataset: Dataset, map: ValueMap): Card[] {
  const { lengthUnit } = dataset;
  const unit = unitOf(dataset, map);
  const isSlice = map.mode === 'slice';
  return [
    ['BTYPE', map.secondField ?? map.field],
    ['BUNIT', fitsUnit(unit)],
    ...factorCards('B', 'a value', unit),
    ...worldCards(map, fitsUnit(lengthUnit)),
    ...factorCards('C', 'a position', lengthUnit),
    ...(lengthUnit && lengthUnit.factor !== 1
      ? [
          ['WCSNAMEP', 'physical'] as Card,
          ...worldCards(map, fitsUnitName(lengthUnit.name), lengthUnit.factor, 'P'),
        ]
      : []),
    ['MODE', map.mode],
    ['WEIGHT', map.secondField && map.field],
    ['INTERP', map.interpolation],
    ['MINLEVEL', map.minLevel],
    ['MAXLEVEL', map.maxLevel],
    ...vectorCards('CENTER', map.center, "the image's middle"),
    ...vectorCards('RIGHT', map.right, 'the direction of the first axis'),
    ...vectorCards('UP', map.up, 'the direction of the second axis'),
    ['EYEDIST', Number.isFinite(map.eyeDistance) ? map.eyeDistance : undefined, 'from the centre to the eye'],
    ...vectorCards('PLANE', isSlice && map.plane.point, 'a point of the slice'),
    ...vectorCards('NORMAL', isSlice && map.plane.normal, "the slice's normal"),
    ...vectorCards('CLIPMIN', map.clip?.min, 'the clip box'),
    ...vectorCards('CLIPMAX', map.clip?.max, ''),
    ...outputCards(dataset),
    ['COMMENT', describe(map)],
  ];
}

/** Returns what the user should know, a sentence each. */
export function writeValues(dataset: Dataset, map: ValueMap, file: OutputFile, onShare?: OnShare): string[] {
  const values = mapValues(dataset, map, onShare);
  writeFitsImage(file, { shape: [map.columns, map.rows], precision: 64, cards: cardsOf(dataset, map) }, [
    values,
  ]);
  return values.every(Number.isNaN) ? ['No pixel meets any data, so all values are NaN.'] : [];
}
