import { checkCount } from '../../amr/limits';
import type { ByteSource } from '../../io/byte-source';
import { damaged } from '../../io/data-error';
import { baseName } from '../../io/paths';
import { readTextInPieces, withoutComment } from '../../io/text';
import { COLUMN, GridTable } from './grid-table';

const VECTORS = ['GridDimension', 'GridStartIndex', 'GridEndIndex', 'GridLeftEdge', 'GridRightEdge'] as const;
const COUNTS = ['NumberOfBaryonFields', 'NumberOfParticles'] as const;
const POINTERS = ['NextGridThisLevel', 'NextGridNextLevel'] as const;
const OTHERS = [
  'Grid',
  'GridRank',
  'Task',
  '(?:Baryon|Particle)?FileName',
  'PresentParticleTypes',
  'ParticleTypeCounts',
];

const POINTER = String.raw`Pointer:[ \t]*Grid\[(\d+)\]->(${POINTERS.join('|')})`;
const LINE = new RegExp(
  String.raw`^[ \t]*(?:(${[...VECTORS, ...COUNTS, ...OTHERS].join('|')})|${POINTER})[ \t]*=(.*)`,
  'gm',
);

/**
 * A grid's lines up to its number of particles, exactly as Enzo prints them. One match for them all is several times
 * faster than one for each. Its groups are the grid, the task, the vectors' numbers, and the three last values.
 */
function usualBlock(rank: number): RegExp {
  const vectors = VECTORS.map((key) => `${key} +=${' ([\\d.e+-]+)'.repeat(rank)} ?\\n`);
  const unused = String.raw`(?:(?:Time|SubgridsAreStatic|FieldType|CourantSafetyNumber|PPM\w+) .*\n)*`;
  const lines = [
    String.raw`Grid = (\d+)\n(?:Task += (\d{1,9})\n)?GridRank += ${rank}\n${vectors.join('')}`,
    String.raw`NumberOfBaryonFields = (\d+)\n`,
    String.raw`BaryonFileName = (\S+)\n`,
    String.raw`NumberOfParticles += (\d+)$`,
  ];
  return new RegExp(lines.join(unused), 'my');
}

/** Builds with 32-bit positions print at most 8 digits, the others 14 or more. */
const LONG_NUMBER = /[1-9]\.?\d{9}|\d\.\d{13}/;
const LONG_PRECISION = 1e-13;

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

class HierarchyParser {
  private readonly fileIndices = new Map<string, number>();
  private particleTypes: string[] = [];
  private readonly block: RegExp;

  constructor(private readonly table: GridTable) {
    this.block = usualBlock(table.rank);
  }

  /** `text` is whole lines. */
  parse(text: string): void {
    const { block } = this;
    const lines = new RegExp(LINE);
    for (let line = lines.exec(text); line; line = lines.exec(text)) {
      const key = line[1];
      block.lastIndex = line.index;
      const usual = key === 'Grid' && block.exec(text);
      if (usual) {
        this.usualBlock(usual);
        lines.lastIndex = block.lastIndex;
      } else if (key) this.entry(key, (key.endsWith('FileName') ? line[4] : withoutComment(line[4])).trim());
      else
        this.pointer(Number(line[2]), line[3] as (typeof POINTERS)[number], withoutComment(line[4]).trim());
    }
  }

  private usualBlock(match: RegExpExecArray): void {
    const { table } = this;
    this.entry('Grid', match[1]);
    const row = table.rowOf(table.count);
    if (match[2]) row[COLUMN.Task] = Number(match[2]);
    let group = 3;
    for (let vector = 0; vector < VECTORS.length; vector++)
      for (let axis = 0; axis < table.rank; axis++) row[3 * vector + axis] = Number(match[group++]);
    if (table.precision > LONG_PRECISION) this.notePrecision(match.slice(3, group).join(' '));
    row[COLUMN.NumberOfBaryonFields] = Number(match[group]);
    this.fileName(baseName(match[group + 1]));
    row[COLUMN.NumberOfParticles] = Number(match[group + 2]);
  }

  private notePrecision(value: string): void {
    const { table } = this;
    if (table.precision > LONG_PRECISION && LONG_NUMBER.test(value)) table.precision = LONG_PRECISION;
  }

  private pointer(from: number, kind: (typeof POINTERS)[number], value: string): void {
    if (from < 1 || from > this.table.count) throw this.parseError(`a pointer starts at grid ${from}`);
    this.table.set(from, COLUMN[kind], Number(value || Number.NaN));
  }

  private entry(key: string, value: string): void {
    const { table } = this;
    if (key === 'Grid') {
      if (Number(value) !== table.count + 1)
        throw this.parseError(`the next grid has the number "${value.slice(0, 20)}"`);
      table.add();
      checkCount(table.file, 'patches', table.count);
    } else if (table.count === 0) {
      throw damaged(table.file, 'It does not start with "Grid = 1".');
    } else if (key === 'GridRank') {
      if (Number(value) !== table.rank)
        throw this.parseError(`GridRank is not ${table.rank}, the TopGridRank`);
    } else if (key.endsWith('FileName')) this.fileName(baseName(value));
    else if (key === 'PresentParticleTypes') this.particleTypes = value.split(/\s+/);
    else if (key === 'ParticleTypeCounts') this.particleCounts(value.split(/\s+/).map(Number));
    else if (key.startsWith('Grid')) this.vector(key as (typeof VECTORS)[number], value);
    else if (key === 'Task' && !isCount(Number(value || Number.NaN)))
      throw this.parseError(`Task is "${value.slice(0, 20)}"`);
    else table.set(table.count, COLUMN[key as (typeof COUNTS)[number] | 'Task'], Number(value || Number.NaN));
  }

  private vector(key: (typeof VECTORS)[number], value: string): void {
    const { table } = this;
    const words = value.split(/\s+/);
    for (let axis = 0; axis < table.rank; axis++) {
      table.set(table.count, COLUMN[key] + axis, Number(words[axis] || Number.NaN));
    }
    this.notePrecision(value);
  }

  private fileName(name: string): void {
    const { table, fileIndices } = this;
    if (!fileIndices.has(name)) {
      // A copy: a substring would keep the whole piece of text alive.
      const copy = [...name].join('');
      fileIndices.set(copy, table.fileNames.push(copy) - 1);
    }
    table.set(table.count, COLUMN.file, fileIndices.get(name) as number);
  }

  private particleCounts(counts: number[]): void {
    const { activeParticles, count: grid } = this.table;
    for (const [index, type] of this.particleTypes.entries()) {
      // "DarkMatter" stands for all ordinary particles, which NumberOfParticles counts.
      if (type === 'DarkMatter' || type === '' || counts[index] === 0) continue;
      if (!isCount(counts[index])) throw this.parseError(`ParticleTypeCounts has no valid count of ${type}`);
      activeParticles.set(type, (activeParticles.get(type) ?? new Map()).set(grid, counts[index]));
    }
  }

  private parseError(problem: string): Error {
    return damaged(this.table.file, `At grid ${this.table.count}, ${problem}.`);
  }
}

function checkGrid(table: GridTable, grid: number): void {
  const row = table.rowOf(grid);
  let invalid: string | undefined;
  for (let column = 0; column <= COLUMN.NextGridNextLevel && !invalid; column++) {
    const isVector = column < COLUMN.NumberOfBaryonFields;
    if (isVector && column % 3 >= table.rank) continue;
    const isEdge = isVector && column >= COLUMN.GridLeftEdge;
    if (!(isEdge ? Number.isFinite(row[column]) : isCount(row[column])))
      invalid = Object.entries(COLUMN).findLast(([, first]) => first <= column)?.[0];
  }
  if (table.holdsData(grid) && !table.fileNames[row[COLUMN.file]]) invalid ??= 'file name';
  if (invalid) throw damaged(table.file, `Grid ${grid} has no valid ${invalid}.`);
}

export function readGridTable(source: ByteSource, rank: number): GridTable {
  const table = new GridTable(source.name, rank);
  const parser = new HierarchyParser(table);
  for (const piece of readTextInPieces(source)) parser.parse(piece);
  if (table.count === 0) throw damaged(source.name, 'It lists no grids.');
  for (let grid = 1; grid <= table.count; grid++) checkGrid(table, grid);
  return table;
}
