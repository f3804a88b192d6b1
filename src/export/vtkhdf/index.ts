import { boxCount } from '../../amr/box';
import type { Dataset, Values } from '../../amr/dataset';
import { EXPORT_RECORD, exportRecord } from '../../amr/export-record';
import type { OnShare, OutputFile } from '../destination';
import {
  cellsOn,
  checkInt32Indices,
  type GridOptions,
  gridToWrite,
  particleNotes,
  ValueGate,
} from '../grid-writing';
import { array, text } from '../hdf5/stored';
import { type Hdf5Writer, writeHdf5 } from '../hdf5/writer';
import { asciiText, componentsOf, hdf5Names } from '../names';
import type { Subset } from '../subset';

interface CellArray {
  name: string;
  /** One for each component. */
  fields: string[];
}

/** `velocity[0]` to `velocity[2]` become one vector, which ParaView needs for glyphs and stream lines. */
function cellArrays({ fields }: Dataset): CellArray[] {
  const names = fields.map(({ name }) => name);
  const arrays = new Map<string, string[]>();
  for (const name of names) {
    const stem = name.replace(/\[\d+\]$/, '');
    const parts = names.includes(stem) ? [] : componentsOf(stem, names);
    if (parts.length > 1 && parts.every((part, n) => part === `${stem}[${n}]`)) arrays.set(stem, parts);
    else arrays.set(name, [name]);
  }
  const safe = hdf5Names([...arrays.keys()]);
  return [...arrays.values()].map((parts, n) => ({ name: safe[n], fields: parts }));
}

/** The first and last cell of each axis in turn. VTK marks an axis that the data lacks with 0, -1. */
function extents({ dimensions, levels }: Dataset, level: number): Int32Array {
  const { boxes } = levels[level];
  const stored = new Int32Array(boxes.length);
  for (let at = 0; at < boxes.length; at += 6) {
    for (let axis = 0; axis < 3; axis++) {
      stored[at + 2 * axis] = boxes[at + axis];
      stored[at + 2 * axis + 1] = axis < dimensions ? boxes[at + 3 + axis] - 1 : -1;
    }
  }
  return stored;
}

function interleaved(components: readonly Values[]): Values {
  if (components.length === 1) return components[0];
  const tuples = new Float64Array(components.length * components[0].length);
  for (const [c, values] of components.entries())
    for (let n = 0; n < values.length; n++) tuples[n * components.length + c] = values[n];
  return tuples;
}

function writeLevel(
  hdf5: Hdf5Writer,
  grid: Subset,
  level: number,
  arrays: CellArray[],
  gate: ValueGate,
): void {
  const { cellSize, boxes } = grid.levels[level];
  const path = `/VTKHDF/Level${level}`;
  hdf5.group(path, { Spacing: array(Float64Array.from(cellSize)) });
  hdf5.dataset(`${path}/AMRBox`, array(extents(grid, level), [boxCount(boxes), 6]));
  for (const data of ['CellData', 'PointData', 'FieldData']) hdf5.group(`${path}/${data}`);

  function* tuples(fields: string[]): Generator<Values> {
    for (let patch = 0; patch < boxCount(boxes); patch++)
      yield interleaved(fields.map((field) => gate.pass(field, grid.readPatch(level, patch, field))));
  }
  const cells = cellsOn(grid.levels[level]);
  for (const { name, fields } of arrays)
    hdf5.reals(
      `${path}/CellData/${name}`,
      fields.length > 1 ? [cells, fields.length] : [cells],
      tuples(fields),
    );
}

/** The type OverlappingAMR, in version 1.0 of the format, which every VTK that has the type reads. */
export async function writeVtkHdf(
  subset: Dataset,
  file: OutputFile,
  { precision = 64, compress = false }: GridOptions,
  onShare: OnShare,
): Promise<string[]> {
  const grid = gridToWrite(subset);
  checkInt32Indices(grid, 'VTK');
  const arrays = cellArrays(grid);
  const readAs = new Map(
    arrays.flatMap(({ name, fields }) =>
      fields.map((field, n) => [field, fields.length > 1 ? `${name}[${n}]` : name]),
    ),
  );
  const gate = new ValueGate(grid, precision, onShare);
  await writeHdf5(file, { precision, compress }, (hdf5) => {
    hdf5.attributes('/', {
      [EXPORT_RECORD]: text(asciiText(exportRecord(grid, (field) => readAs.get(field) ?? field))),
    });
    hdf5.group('/VTKHDF', {
      Version: array(BigInt64Array.of(1n, 0n)),
      Type: text('OverlappingAMR'),
      GridDescription: text('XYZ'.slice(0, grid.dimensions)),
      Origin: array(Float64Array.from(grid.origin)),
    });
    for (const level of grid.levels.keys()) writeLevel(hdf5, grid, level, arrays, gate);
    gate.finish();
  });
  return particleNotes(grid);
}
