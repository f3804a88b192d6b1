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

/** The lines that are not empty, cut into cells. */
export function rowsOf(text: string): Row[] {
  return text.split(/\r\n?|\n/).flatMap((whole, n) => {
    const [content, ...comment] = whole.slice(0, LONGEST_LINE).split(COMMENT);
    const isComment = content.trim() === '';
    const cells = cellsOf(isComment ? comment.join(' ') : content);
    return cells.some(Boolean) ? [{ line: n + 1, cells, numbers: cells.map(numberOf), isComment }] : [];
  });
}

export function isColorRow({ numbers, isComment }: Row): boolean {
  return !isComment && numbers.length >= 3 && numbers.length <= 5 && numbers.every(Number.isFinite);
}
