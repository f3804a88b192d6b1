import { describe, expect, test } from 'vitest';
import { probe } from '../../src/amr/probe';
import { fieldStatistics } from '../../src/amr/statistics';
import { fieldProblem } from '../../src/fields/formula';
import { quoted } from '../../src/fields/syntax';
import { usualFormulas } from '../../src/fields/usual-formulas';
import { withFormulas } from '../../src/fields/with-formulas';
import { box, cube, memoryDataset, nested, storedValue } from '../support/memory-dataset';

const STORED = {
  density: 2,
  velocity: 100,
  'x-velocity': 3,
  'velocity[2]': 4,
  'Bulk concentration': 5,
  '2"odd\\': 6,
};
const uniform = (values) =>
  nested([], {
    fields: Object.keys(values).map((name) => ({ name })),
    readPatch: (_level, _patch, field) => new Float32Array(512).fill(values[field]),
  });
const valueAt = (dataset, text, at = [1.2, 2.2, 3.2]) =>
  probe(withFormulas(dataset, [text]), at).values[text];

test.each([
  ['1 + 2 * 3 - 4 / 8', 6.5],
  ['-density^2', -4],
  ['-2^2', -4],
  ['2^3^2', 512],
  ['2^-1 * 4', 2],
  ['3 * (1 + 1) ** 3', 24],
  ['-7 % 3', 2],
  ['sqrt(x-velocity^2 + velocity[2]^2)', 5],
  ['x - velocity', -98.5],
  [`"Bulk concentration" * 'x-velocity'`, 15],
  [`${quoted('2"odd\\')} + 1`, 7],
  ['density > 1 && !(x > 2) ? 10 : 20', 10],
  ['if(density == 3, 1, nan)', Number.NaN],
  ['max(1, density, 0) + clamp(9, 0, 1) + log10(1e3) + cos(pi)', 5],
  ['100 * x + 10 * y + z', 178.5],
  ['r', Math.sqrt(1.5 ** 2 + 2.5 ** 2 + 3.5 ** 2)],
  ['density * 1e-200 / 3', 2e-200 / 3],
])('%s is %s', (text, value) => {
  expect(valueAt(uniform(STORED), text)).toBe(value);
});

test.each([
  ['desnity * 2', 'There is no field "desnity". Nearest: density.'],
  ['velocity[7]', 'velocity[2]'],
  ['Bulk concentraton', '"Bulk concentration"'],
  ['sqr(2)', 'sqrt'],
  ['sqrt(1, 2)', 'takes 1 value, not 2'],
  ['(1 + 2', 'Unclosed ('],
  ['density density', 'operator is missing'],
  ['2 ^', 'Expected expression after ^'],
  ['0 < x < 1', '&&'],
  ['1 << 2', 'no operator <<'],
  ['constructor', 'no field'],
  ['density.constructor("x")', 'no function'],
  ['[1, 2]', 'not a list'],
  [' ', 'empty'],
  ['extinction(0.55)', 'needs a model with dust'],
  [`${'-'.repeat(100)}1`, 'nest'],
  ['1+'.repeat(600), '1000 characters'],
])('%s is refused', (text, message) => {
  expect(fieldProblem(text, uniform(STORED))).toContain(message);
});

test('stored names pass through', () => {
  const dataset = uniform(STORED);
  expect(withFormulas(dataset, Object.keys(STORED))).toBe(dataset);
});

test('patches of any size get the value of each cell', () => {
  const dataset = memoryDataset({ domain: cube(0, 13), levels: [{ boxes: [cube(0, 13)] }] });
  const doubled = withFormulas(dataset, ['2 * value']).readPatch(0, 0, '2 * value');
  expect(doubled).toEqual(dataset.readPatch(0, 0, 'value').map((value) => 2 * value));
});

test('the coarser level stands in where a patch lacks a part', () => {
  const whole = nested([[cube(0, 8)]]);
  const dataset = {
    ...whole,
    readPatch: (level, ...rest) => (level ? undefined : whole.readPatch(0, ...rest)),
  };
  expect(valueAt(dataset, 'value + level')).toBe(storedValue(0, [1, 2, 3]));
  expect(valueAt(dataset, 'level + dx')).toBe(1.5);
});

describe('on a spherical grid', () => {
  const domain = box([0, 0, 0], [4, 8, 16]);
  const sphere = memoryDataset({
    domain,
    levels: [{ boxes: [domain] }],
    rootCellSize: [1, Math.PI / 8, Math.PI / 8],
    curvilinear: { name: 'spherical', axes: ['spherical radius', 'polar angle', 'azimuth'] },
  });
  const angle = (2.5 * Math.PI) / 8;

  test.each([
    ['r', 2.5],
    ['z', 2.5 * Math.cos(angle)],
    ['y', 2.5 * Math.sin(angle) ** 2],
    ['dy', (2.5 * Math.PI) / 8],
    ['dz', (2.5 * Math.sin(angle) * Math.PI) / 8],
  ])('%s is measured in space', (text, value) => {
    expect(valueAt(sphere, text, [2.5, angle, angle])).toBeCloseTo(value, 13);
  });

  test('a condition integrates to the volume of half a ball', () => {
    const text = 'r < 3 && z > 0';
    expect(fieldStatistics(withFormulas(sphere, [text]), text).integral).toBeCloseTo(18 * Math.PI, 11);
  });
});

test.each([
  [{ rho: 2, vel1: 1, vel2: 2, vel3: 2 }],
  [{ Density: 2, 'x-velocity': 1, 'y-velocity': 2, 'z-velocity': 2 }],
  [{ density: 2, xmom: 2, ymom: 4, zmom: 4 }],
  [{ density: 2, 'momentum[0]': 2, 'momentum[1]': 4, 'momentum[2]': 4 }],
])('speed and kinetic energy are offered for %o', (values) => {
  const dataset = uniform(values);
  const offered = usualFormulas(dataset).map(({ title, text }) => [title, valueAt(dataset, text)]);
  expect(Object.fromEntries(offered)).toMatchObject({ Speed: 3, 'Kinetic energy density': 9 });
});

test('no speed is offered from some of the components', () => {
  expect(usualFormulas(uniform({ dens: 1, velx: 1 })).map(({ text }) => text)).toEqual(['level']);
});
