import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import presets from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction/ColorMaps.json.js';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction.js';
import { interpolateTurbo, interpolateViridis } from 'd3-scale-chromatic';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeParaView } from '../../src/view/ramp-files/paraview';
import { isRampFile, readRampFile } from '../../src/view/ramp-files/ramp-file';
import { RAMPS } from '../../src/view/ramps';
import { colorAt, opacityAt, rgbOf } from '../../src/view/transfer-function';
import { checkSettings } from '../../src/view/view';
import { runs } from '../support/effort';
import { fixture } from '../support/expected';

const read = (content) => readRampFile(Buffer.from(content), 'mine.txt');
const readJson = (json) => read(JSON.stringify(json));
const distance = (a, b) => Math.max(...a.map((channel, n) => Math.abs(channel - b[n])));
const statedError = (notes) => Number(notes.join().match(/up to (\d+) of 255/)?.[1] ?? 1);

function vtkColors({ RGBPoints: points, ColorSpace = 'RGB', HSVWrap = false }) {
  const vtk = vtkColorTransferFunction.newInstance({ hSVWrap: HSVWrap, allowDuplicateScalars: true });
  vtk.setColorSpace({ RGB: 0, HSV: 1, Lab: 2, CIELAB: 2, Diverging: 3 }[ColorSpace]);
  for (let n = 0; n < points.length; n += 4) vtk.addRGBPoint(...points.slice(n, n + 4));
  const [low, high] = vtk.getRange();
  return (at) => {
    const rgb = [];
    vtk.getColor(low + at * (high - low), rgb);
    return rgb.map((channel) => 255 * channel);
  };
}

test("every preset of ParaView has VTK's colours, as closely as the reader says", () => {
  const wrapped = {
    Name: 'wrapped',
    ColorSpace: 'HSV',
    HSVWrap: true,
    RGBPoints: [0, 0, 0, 1, 1, 1, 0.5, 0],
  };
  const ramps = [...presets.filter((preset) => preset.RGBPoints), wrapped];
  expect(ramps.length).toBeGreaterThan(100);
  const misses = ramps.flatMap((preset) => {
    const {
      ramps: [{ ramp }],
      notes,
    } = readJson(preset);
    expect(checkSettings({ ramp }).dropped).toEqual([]);
    const wanted = vtkColors(preset);
    // Places are rounded to four decimals, so a jump may lie that far off.
    const errorAt = (at) =>
      Math.min(...[-5e-5, 0, 5e-5].map((shift) => distance(colorAt(ramp, at), wanted(at + shift))));
    const worst = Math.max(...Array.from({ length: 200 }, (_, n) => errorAt((n + 0.5) / 200)));
    // VTK's sRGB matrices have four digits.
    return worst > statedError(notes) + 0.25
      ? [[preset.Name, preset.ColorSpace, worst, statedError(notes)]]
      : [];
  });
  expect(misses).toEqual([]);
});

test("in Step space, a point's colour fills the step up to it", () => {
  const [{ ramp }] = readJson({
    ColorSpace: 'Step',
    RGBPoints: [10, 1, 0, 0, 15, 0, 1, 0, 30, 0, 0, 1],
  }).ramps;
  expect([0.01, 0.249, 0.251, 1].map((at) => colorAt(ramp, at).join())).toEqual([
    '0,255,0',
    '0,255,0',
    '0,0,255',
    '0,0,255',
  ]);
});

test('opacity points keep their midpoint and sharpness', () => {
  const Points = [100, 0, 0.25, 0, 200, 0.8, 0.5, 1, 300, 0.2, 0.5, 0.5, 500, 1, 0.5, 0];
  const [{ opacity }] = readJson({ RGBPoints: [0, 0, 0, 0, 1, 1, 1, 1], Points }).ramps;
  const wanted = [
    [0.0625, 0.4],
    [0.25, 0.8],
    [0.37, 0.8],
    [0.38, 0.2],
    [0.625, 0.2031],
    [0.75, 0.6],
    [1, 1],
  ];
  for (const [at, height] of wanted) expect(Math.abs(opacityAt(opacity, at) - height)).toBeLessThan(1 / 255);
});

test('of several presets, the bad ones are named and the others kept', () => {
  const { ramps, notes } = readJson([
    { Name: 'Kinds', IndexedColors: [1, 0, 0] },
    { Name: 'Good', RGBPoints: [0, 0, 0, 0, 1, 1, 1, 1] },
    { Name: 'Short', RGBPoints: [0, 0, 0] },
    { Name: 'Odd', ColorSpace: 'CMYK', RGBPoints: [0, 0, 0, 0] },
  ]);
  expect(ramps).toEqual([{ name: 'Good', ramp: RAMPS.Grey }]);
  expect(notes).toEqual(
    [/Kinds.*categories/, /Short.*four/, /Odd.*CMYK/].map((each) => expect.stringMatching(each)),
  );
});

test('a downloaded ramp loads as it was', () => {
  for (const [name, ramp] of Object.entries(RAMPS)) {
    const named = { name, ramp, opacity: [0, 0.333, 1].map((at) => ({ at, opacity: at })) };
    expect(read(writeParaView(named))).toEqual({ ramps: [named], notes: [] });
  }
  const inner = [
    { at: 0.4, color: '#102030' },
    { at: 0.5, color: '#ffeedd' },
  ];
  expect(read(writeParaView({ name: 'inner', ramp: inner })).ramps[0].ramp.slice(1, 3)).toEqual(inner);
});

const FIRE = ['#000000', '#ff3300', '#ffffcc'].map((color, n) => ({ at: n / 2, color }));

test.for([
  '0 0 0\n1 0.2 0\n1 1 0.8',
  '0,0,0\r\n255,51,0\r\n255,255,204\r\n\r\n',
  'My ramp\nR;G;B\n0;0;0\n1;0,2;0\n1;1;0,8\n;;\n',
  '0\t0\t0\r1,0\t0,2\t0\r1\t1\t0,8',
  '"r","g","b"\n"0","0","0"\n"1","0,2","0"\n"1","1","0,8"',
  'ncolors = 3\n# r g b\n  0   0   0 # black\n255  51   0\n// last\n255 255 204',
  '3\n0.0e+00 0 0\n1.0D0 2e-1 0\n1 1 .8',
  '[[0, 0, 0],\n [1, 0.2, 0],\n [1, 1, 0.8]]',
  '-5 0 0 0\n0 255 51 0\n5 255 255 204',
  '1 1 1 0.8\n0.5 1 0.2 0\n0 0 0 0',
  '0 0 0 1\n1 0.2 0 1\n1 1 0.8 1',
  'Index\tRed\tGreen\tBlue\n0\t0\t0\t0\n1\t255\t51\t0\n2\t255\t255\t204',
  ',r,g,b\n0,0,0,0\n1,1,0.2,0\n2,1,1,0.8',
  'blue,green,red\n0,0,0\n0,51,255\n204,255,255',
])('the table %j', (text) => {
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`), utf16, Buffer.from(utf16).swap16()]) {
    expect(isRampFile(bytes)).toBe(true);
    expect(read(bytes).ramps).toEqual([{ name: 'mine', ramp: FIRE }]);
  }
});

test('a guess about four columns is told, and a header decides', () => {
  const rows = '0 0 0 0\n255 51 0 0.25\n255 255 204 1';
  expect(read(rows).notes).toEqual([expect.stringContaining('position, red, green, blue')]);
  const opacity = [0, 0.25, 1].map((height, n) => ({ at: n / 2, opacity: height }));
  expect(read(`r g b a\n${rows}`)).toEqual({ ramps: [{ name: 'mine', ramp: FIRE, opacity }], notes: [] });
});

test.for([
  ['0 0 0\n1 1\n1 1 1', /Line 2 should be 3 numbers/],
  ['0 NaN 0\n0 0 0\n1 1 1', /Line 1 should be 3 numbers/],
  ['0 0 0\n\n300 1 1', /Line 3 holds 300/],
  ['0 0 0\n1.2 1 1', /Line 2 holds 1.2/],
  ['0 -1 0\n1 1 1', /Line 1 holds -1/],
  ['#N/A,0,0\n0,0,0\n1,1,1', /Line 1 should be 3 numbers/],
  [',0,30\n0,0,0\n1,1,1', /Line 1 should be 3 numbers/],
  ['x,r,g,b\n0,0,0,\n1,1,1,', /Line 1 must name red, green and blue among the 3 columns/],
  ['x,r,g\n0,0,0\n1,1,1', /Line 1 must name/],
  ['1 1 1', /one colour/],
  ['', /neither/],
  ['[{"RGBPoints": [0, 0,', /cut short/],
  ['{"RGBPoints": [0, 0, 0, 255]}', /between 0 and 1/],
])('%j is refused', ([text, message]) => {
  expect(() => read(text)).toThrow(message);
});

test('a long table is thinned to within one step, and noise is owned up to', () => {
  const tableOf = (colorOf) => Array.from({ length: 256 }, (_, n) => colorOf(n / 255));
  const tables = [
    tableOf((at) => rgbOf(interpolateViridis(at))),
    tableOf((at) => interpolateTurbo(at).match(/\d+/g).map(Number)),
    tableOf((at) => [Math.round(127 + 127 * Math.sin(1e5 * at * at)), 0, 0]),
  ];
  const stated = tables.map((table) => {
    const {
      ramps: [{ ramp }],
      notes,
    } = read(table.join('\n'));
    expect(checkSettings({ ramp }).dropped).toEqual([]);
    for (const [n, rgb] of table.entries())
      expect(distance(colorAt(ramp, Number((n / 255).toFixed(4))), rgb)).toBeLessThan(
        statedError(notes) + 1e-9,
      );
    return notes.length;
  });
  expect(stated).toEqual([0, 0, 1]);
});

test('any rows of numbers give a valid ramp or a plain message', () => {
  const number = fc.oneof(fc.double(), fc.nat(255), fc.double({ min: 0, max: 1 }), fc.nat(1));
  const tables = fc
    .integer({ min: 3, max: 5 })
    .chain((width) => fc.array(fc.array(number, { minLength: width, maxLength: width }), { maxLength: 4 }));
  fc.assert(
    fc.property(
      tables,
      fc.constantFrom('table', 'RGB', 'Lab', 'Diverging', 'HSV', 'Step'),
      (rows, ColorSpace) => {
        let ramps = [];
        try {
          ({ ramps } =
            ColorSpace === 'table'
              ? read(rows.join('\n'))
              : readJson({ ColorSpace, RGBPoints: rows.flat() }));
        } catch (error) {
          expect(error.message).toMatch(/^(It|Its|Line) /);
          return;
        }
        const [{ name, ...settings }] = ramps;
        expect(checkSettings(settings).dropped).toEqual([]);
      },
    ),
    { numRuns: runs(1000) },
  );
});

test('no part of any dataset is taken for a ramp', () => {
  const paths = readdirSync(fixture(''), { recursive: true }).map((path) => join(fixture(''), path));
  const files = paths.filter((path) => statSync(path).isFile() && !path.includes('ramps-version'));
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter((path) => isRampFile(readFileSync(path)))).toEqual([]);
});

test('under a header, columns of labels are passed over, and a column with one bad cell is not', () => {
  const bytes = Buffer.from('Name,x,r,g,b,Remarks\nnight,0,0,0,1,checked\nday,1,1,0,0,\n');
  expect(isRampFile(bytes)).toBe(true);
  expect(readRampFile(bytes, 'a.csv').ramps[0].ramp).toEqual([
    { at: 0, color: '#0000ff' },
    { at: 1, color: '#ff0000' },
  ]);
  expect(() => readRampFile(Buffer.from('x,r,g,b\n0,0,0,1\nend,1,0,0\n'), 'a.csv')).toThrow('Line 3');
});
