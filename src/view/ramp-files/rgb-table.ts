import type { RampFile } from './named-ramp';
import { type Sample, spread } from './samples';
import { isColorRow, RGB_NAMES, type Row, rowsOf } from './table-rows';
import { thinnedOpacity, thinnedRamp } from './thin';

/** The number of each column. */
interface Columns {
  rgb: number[];
  place?: number;
  alpha?: number;
}

/** A title, a count and the columns' names. */
const HEADER_LINES = 4;

/** Some parts of a simulation's output hold rows of three numbers too, but among many other lines. */
export function looksLikeTable(text: string): boolean {
  const rows = rowsOf(text).filter(({ isComment }) => !isComment);
  const colors = rows.filter(isColorRow).length;
  return colors >= 2 && rows.length - colors <= Math.max(HEADER_LINES, 0.4 * colors);
}

function namedColumns({ cells, line, isComment }: Row, width: number): Columns | undefined {
  const find = (name: RegExp): number => cells.findIndex((cell) => name.test(cell));
  const rgb = RGB_NAMES.map(find);
  if (cells.length > width || cells.length < width - 1 || rgb.includes(-1)) {
    if (isComment || rgb.filter((column) => column >= 0).length < 2) return undefined;
    throw new Error(`Line ${line} must name red, green and blue among the ${width} columns that follow it.`);
  }
  const alpha = find(/^(a|o|alpha|opacity)$/i);
  const place = cells.findIndex((_, n) => n !== alpha && !rgb.includes(n));
  // A column of row numbers often has no name.
  const shift = width - cells.length;
  if (shift > 0 && width === 4 && alpha < 0) return undefined;
  return {
    rgb: rgb.map((column) => column + shift),
    alpha: alpha < 0 ? undefined : alpha + shift,
    place: place < 0 ? undefined : place + shift,
  };
}

/** Four columns are a place and a colour if the first only rises or only falls, else a colour and its opacity. */
function guessedColumns(table: number[][]): Columns {
  const width = table[0].length;
  if (width === 3) return { rgb: [0, 1, 2] };
  if (width === 5) return { place: 0, rgb: [1, 2, 3], alpha: 4 };
  const direction = Math.sign(table[table.length - 1][0] - table[0][0]);
  const isOrdered =
    direction !== 0 && table.every(([at], n) => n === 0 || direction * (at - table[n - 1][0]) >= 0);
  const full = table.some((row) => row.slice(0, 3).some((value) => value > 1)) ? 255 : 1;
  const isOpaque = table.every((row) => row[3] === full && row[0] >= 0 && row[0] <= full);
  return isOrdered && !isOpaque ? { place: 0, rgb: [1, 2, 3] } : { rgb: [0, 1, 2], alpha: 3 };
}

/** What brings these columns to 0 to 255. */
function factorOf(rows: Row[], columns: number[]): number {
  const firstWith = (isOdd: (value: number) => boolean): string | undefined => {
    const row = rows.find(({ numbers }) => columns.some((column) => isOdd(numbers[column])));
    return row && `Line ${row.line} holds ${columns.map((column) => row.numbers[column]).find(isOdd)}`;
  };
  const overshoot = firstWith((value) => value > 1.001);
  const fault = firstWith((value) => value > 2) ? firstWith((value) => value > 255) : overshoot;
  const found = firstWith((value) => value < 0) ?? fault;
  if (found) throw new Error(`${found}, but colours run from 0 to 1 or from 0 to 255.`);
  return overshoot ? 1 : 255;
}

function checkedRows(body: Row[], header: Row[]): Row[] {
  const width = body.find(isColorRow)?.cells.length;
  const isHeader = (row: Row): boolean => header.some(({ cells }) => String(cells) === String(row.cells));
  const rows = body.filter((row) => !row.isComment && !isHeader(row));
  const bad = rows.find((row) => !isColorRow(row) || row.cells.length !== width);
  if (bad)
    throw new Error(
      `Line ${bad.line} should be ${width} numbers, but is "${bad.cells.join(' ').slice(0, 40)}".`,
    );
  if (rows.length < 2) throw new Error('It holds one colour, and a ramp needs two.');
  return rows;
}

/** One colour a line. Whatever comes before the first line of numbers is a header. */
export function readTable(text: string, name: string): RampFile {
  const all = rowsOf(text);
  const first = all.findIndex(
    ({ numbers, isComment }) => !isComment && numbers.filter(Number.isFinite).length > 1,
  );
  if (!all.some(isColorRow)) {
    throw new Error("It is neither ParaView's JSON nor a table with red, green and blue on each line.");
  }
  const header = all.slice(0, first);
  const rows = checkedRows(all.slice(first), header);
  const table = rows.map(({ numbers }) => numbers);
  const named = header.map((row) => namedColumns(row, table[0].length)).findLast(Boolean);
  const { rgb, place, alpha } = named ?? guessedColumns(table);

  const samplesOf = (columns: number[]): Sample[] => {
    const factor = factorOf(rows, columns);
    return spread(
      table.map((row, n) => ({
        at: place === undefined ? n : row[place],
        channels: columns.map((column) => Math.min(255, factor * row[column])),
      })),
    );
  };
  const { ramp, notes } = thinnedRamp(samplesOf(rgb));
  if (!named && table[0].length === 4) {
    const order = place === undefined ? 'red, green, blue, opacity' : 'position, red, green, blue';
    notes.push(`Its columns are taken as ${order}; a header such as "x r g b" or "r g b a" decides that.`);
  }
  const hasOpacity = alpha !== undefined && table.some((row) => row[alpha] !== table[0][alpha]);
  return {
    ramps: [{ name, ramp, ...(hasOpacity && { opacity: thinnedOpacity(samplesOf([alpha])) }) }],
    notes,
  };
}
