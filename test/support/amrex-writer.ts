const FLOAT64 = '(8, (64 11 52 0 1 12 0 1023))';
const FLOAT32 = '(8, (32 8 23 0 1 9 0 127))';
const GHOST_VALUE = -999;

const boxText = (lo, hi) => `((${lo}) (${hi}) (${lo.map(() => 0)}))`;

/** The indices of a box's cells, x fastest. */
function cellsOf(lo, hi) {
  const along = (axis) => Array.from({ length: hi[axis] - lo[axis] + 1 }, (_, n) => lo[axis] + n);
  return lo.reduce((cells, _, axis) => along(axis).flatMap((i) => cells.map((cell) => [...cell, i])), [[]]);
}

function binary(values, order) {
  const bigEndian = Buffer.alloc(order.length);
  return Buffer.from(
    values.flatMap((value) => {
      bigEndian[order.length === 8 ? 'writeDoubleBE' : 'writeFloatBE'](value);
      return order.map((rank) => bigEndian[rank - 1]);
    }),
  );
}

const descriptor = (order) =>
  `(${order.length === 8 ? FLOAT64 : FLOAT32},(${order.length}, (${order.join(' ')})))`;

function fab({ encoding, version }, box, cells, components) {
  const line = `${box} ${components.length}\n`;
  if (encoding === 'text') {
    const rows = cells.map((cell, n) => `(${cell})  ${components.map((values) => values[n]).join('  ')}\n`);
    return [`FAB: 0 0 IEEE\n${line}${rows.join('')}\n`];
  }
  if (encoding === '8-bit') {
    const blocks = components.flatMap((values) => {
      const [min, max] = [Math.min(...values), Math.max(...values)];
      return [
        `${min}  ${max}\n${values.length}\n`,
        values.map((value) => (255 * (value - min)) / (max - min)),
      ];
    });
    return [`FAB: 4 0 IEEE\n${line}`, ...blocks];
  }
  return [version === 1 ? `FAB ${descriptor(encoding)}${line}` : '', binary(components.flat(), encoding)];
}

/**
 * A plotfile `plt` on the unit box with 4 root cells a side, and one finer patch over its low corner.
 * Field n is (n + 1) (x + 10 y + 100 z).
 */
export function writePlotfile(options = {}) {
  const { dimensions = 3, fields = ['a', 'b'], coordinates = 0, version = 1, levels = 2 } = options;
  const { encoding = [8, 7, 6, 5, 4, 3, 2, 1], ghosts = [0, 0, 0] } = options;
  const all = (value) => Array(dimensions).fill(value);
  const perLevel = (item) => Array.from({ length: levels }, (_, level) => item(level, 4 * 2 ** level));
  const header = [
    'HyperCLaw-V1.1',
    fields.length,
    ...fields,
    dimensions,
    0.5,
    levels - 1,
    all(0).join(' '),
    all(1).join(' '),
    '2 '.repeat(levels - 1),
    perLevel((_, cells) => boxText(all(0), all(cells - 1))).join(' '),
    perLevel(() => 7).join(' '),
    ...perLevel((_, cells) => all(1 / cells).join(' ')),
    coordinates,
    0,
    ...perLevel((level, cells) => [
      `${level} 1 0.5`,
      7,
      ...all(`0 ${4 / cells}`),
      `Level_${level}/Cell`,
    ]).flat(),
  ];
  const files = { 'plt/Header': `${header.join('\n')}\n` };

  const grow = ghosts.slice(0, dimensions);
  const [lo, hi] = [grow.map((width) => -width), grow.map((width) => 3 + width)];
  const cells = cellsOf(lo, hi);
  perLevel((level, across) => {
    const linear = (cell) => cell.reduce((sum, i, axis) => sum + (10 ** axis * (i + 0.5)) / across, 0);
    const components = fields.map((_, n) =>
      cells.map((cell) => (cell.every((i) => i >= 0 && i < 4) ? (n + 1) * linear(cell) : GHOST_VALUE)),
    );
    const parts = fab({ encoding, version }, boxText(lo, hi), cells, components);
    files[`plt/Level_${level}/Cell_D_0000`] = Buffer.concat(
      ['pad', ...parts].map((part) => Buffer.from(part)),
    );
    const range = `${'0,'.repeat(fields.length)}\n`;
    const ranges =
      [`\n1,${fields.length}\n${range}`, '', `\n1,${fields.length}\n${range}`, range][version - 1] ?? '';
    files[`plt/Level_${level}/Cell_H`] =
      `${version}\n1\n${fields.length}\n(${grow})\n(1 0\n${boxText(all(0), all(3))}\n)\n1\n` +
      `FabOnDisk: Cell_D_0000 3\n${ranges.repeat(2)}${version > 1 ? descriptor(encoding) : ''}\n`;
  });
  return files;
}
