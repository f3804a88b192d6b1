export interface Row {
  /** Counted from 1. */
  line: number;
  cells: string[];
  /** NaN where a cell is not a number. */
  numbers: number[];
  isComment: boolean;
}

/** A spreadsheet's #N/A or #VALUE! is a bad cell, not a comment. */
const COMMENT = /#(?!N\/A|[A-Z/0]+[!?])|%(?=\s|$)|^\s*[%!]|\/\//;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function numberOf(cell: string): number {
  const plain = cell.replace(',', '.').replace('−', '-').replace(/d/i, 'e');
  return DECIMAL.test(plain) ? Number(plain) : Number.NaN;
}

/** A comma parts the cells, unless something else does and it stands between digits: then it is a decimal sign. */
function cellsOf(line: string): string[] {
  const text = line.replace(/[[\]()]/g, ' ').replace(/^[\s,;|]+|[\s,;|]+$/g, '');
  const bare = (cell: string): string => cell.trim().replace(/^["']\s*|\s*["']$/g, '');
  const words = text.split(/\s+/);
  if (/[;|]/.test(text)) return text.split(/[;|]/).map(bare);
  if (words.length > 2 && !words.some((word) => /^,|,$|,.*,/.test(word))) return words.map(bare);
  if (text.includes(',')) return text.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map(bare);
  return words.map(bare).filter(Boolean);
}

/** No table of colours has lines as long as this. */
const LONGEST_LINE = 400;

export const RGB_NAMES = [/^(rgb.)?r(ed)?$/i, /^(rgb.)?g(reen)?$/i, /^(rgb.)?b(lue)?$/i];

/** Under a header that names red, green and blue, further columns without any number are labels or remarks. */
function withoutLabels(rows: Row[]): Row[] {
  const header = rows.find(({ cells }) => RGB_NAMES.every((name) => cells.some((cell) => name.test(cell))));
  const body = rows.filter(({ line, isComment }) => header && line > header.line && !isComment);
  // A comment above the rows need not line up with them.
  if (!header || header.isComment || body.some(({ cells }) => cells.length > header.cells.length))
    return rows;
  const isKept = (_: unknown, column: number): boolean =>
    RGB_NAMES.some((name) => name.test(header.cells[column])) ||
    body.some(({ numbers }) => Number.isFinite(numbers[column]));
  const kept = header.cells.map(isKept);
  const cut = <Cell>(cells: Cell[]): Cell[] => cells.filter((_, column) => kept[column]);
  return rows.map((row) =>
    row.line < header.line ? row : { ...row, cells: cut(row.cells), numbers: cut(row.numbers) },
  );
}

/** The lines that are not empty, cut into cells. */
export function rowsOf(text: string): Row[] {
  const rows = text.split(/\r\n?|\n/).flatMap((whole, n) => {
    const [content, ...comment] = whole.slice(0, LONGEST_LINE).split(COMMENT);
    const isComment = content.trim() === '';
    const cells = cellsOf(isComment ? comment.join(' ') : content);
    return cells.some(Boolean) ? [{ line: n + 1, cells, numbers: cells.map(numberOf), isComment }] : [];
  });
  return withoutLabels(rows);
}

export function isColorRow({ numbers, isComment }: Row): boolean {
  return !isComment && numbers.length >= 3 && numbers.length <= 5 && numbers.every(Number.isFinite);
}
