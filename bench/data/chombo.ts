import { join } from 'node:path';
import type { File, Group } from 'h5wasm/node';
import { type Box, cellCount } from '../../src/amr/box';
import { createUnfilled, ensureDiskSpace, writeHdf5 } from './files';
import { boxesInCube, FIELDS, fieldOnLevel, type SyntheticField } from './synthetic';

const VALUES_PER_WRITE = 2 ** 20;

interface Plan {
  rootCells: number;
  /** The boxes of each level. All have one size, and the refinement ratio is 2. */
  levels: Box[][];
  fields: SyntheticField[];
  /** Only the first field is written, and the others are holes in the file. */
  isSparse?: boolean;
}

function boxTable(boxes: Box[]): Map<string, Int32Array> {
  const columns = (end: 'lo' | 'hi', less: number): [string, Int32Array][] =>
    [...'ijk'].map((name, axis) => [
      `${end}_${name}`,
      Int32Array.from(boxes, (box) => box[end][axis] - less),
    ]);
  return new Map([...columns('lo', 0), ...columns('hi', 1)]);
}

function writeLevel(file: File, { rootCells, levels, fields, isSparse }: Plan, level: number): void {
  const [boxes, cells] = [levels[level], rootCells * 2 ** level];
  const group: Group = file.create_group(`level_${level}`);
  group.create_attribute('dx', 1 / cells, [], '<d');
  group.create_attribute('ref_ratio', 2, [], '<i');
  group.create_attribute('prob_domain', boxTable(boxesInCube(0, 1, cells)), []);
  group.create_dataset({ name: 'boxes', data: boxTable(boxes) });
  const attributes = group.create_group('data_attributes');
  attributes.create_attribute('comps', fields.length, [], '<i');
  attributes.create_attribute(
    'outputGhost',
    new Map([...'ijk'].map((i) => [`intvect${i}`, Int32Array.of(0)])),
    [],
  );

  const perField = cellCount(boxes[0]);
  const perBox = perField * fields.length;
  const offsets = BigInt64Array.from({ length: boxes.length + 1 }, (_, n) => BigInt(n * perBox));
  group.create_dataset({ name: 'data:offsets=0', data: offsets });
  const data = createUnfilled(group, 'data:datatype=0', boxes.length * perBox);
  const fillers = fields.map((field) => fieldOnLevel(field, cells, rootCells * 2 ** (levels.length - 1)));
  if (isSparse) {
    for (const [n, box] of boxes.entries())
      data.write_slice([[n * perBox, n * perBox + perField]], fillers[0](box));
    return;
  }
  const step = Math.ceil(VALUES_PER_WRITE / perBox);
  for (let first = 0; first < boxes.length; first += step) {
    const some = boxes.slice(first, first + step);
    const values = new Float64Array(some.length * perBox);
    for (const [n, box] of some.entries()) {
      for (const [field, fill] of fillers.entries()) values.set(fill(box), n * perBox + field * perField);
    }
    data.write_slice([[first * perBox, first * perBox + values.length]], values);
  }
}

export function writeChombo(folder: string, name: string, plan: Plan): string {
  const { levels, fields } = plan;
  const cells = levels.reduce((sum, boxes) => sum + boxes.length * cellCount(boxes[0]), 0);
  ensureDiskSpace(folder, 8 * cells * (plan.isSparse ? 1 : fields.length));
  const path = join(folder, name);
  writeHdf5(path, (file) => {
    file.create_attribute('time', 0, [], '<d');
    file.create_attribute('num_levels', levels.length, [], '<i');
    file.create_attribute('num_components', fields.length, [], '<i');
    for (const [n, { name }] of fields.entries())
      file.create_attribute(`component_${n}`, name, [], `S${name.length}`);
    file.create_group('Chombo_global').create_attribute('SpaceDim', 3, [], '<i');
    for (const level of levels.keys()) writeLevel(file, plan, level);
  });
  return path;
}

/**
 * Three float64 fields on levels of 256³, 384³ and 576³ cells, 6.3 GB. `size` scales each side, and must be a
 * multiple of 1/16. `boxSide` must divide 64 x `size`. Returns the file's path.
 */
export function writeBigChombo(
  folder: string,
  { size = 1, boxSide = 64 * size }: { size?: number; boxSide?: number } = {},
): string {
  if (!Number.isInteger(16 * size) || (64 * size) % boxSide !== 0) {
    throw new RangeError(`Boxes of ${boxSide} cells do not fit a file of size ${size}.`);
  }
  const rootCells = 256 * size;
  const levels = [256, 384, 576].map((side, level) =>
    boxesInCube((rootCells * 2 ** level - side * size) / 2, (side * size) / boxSide, boxSide),
  );
  return writeChombo(folder, 'big.hdf5', { rootCells, levels, fields: FIELDS });
}

/** As `writeBigChombo`, on levels of 512³, 768³ and 1280³ cells: 64 GB, of which the density's third is on the disk. */
export function writeHugeChombo(folder: string): string {
  const levels = [512, 768, 1280].map((side, level) =>
    boxesInCube((512 * 2 ** level - side) / 2, side / 64, 64),
  );
  return writeChombo(folder, 'huge.hdf5', { rootCells: 512, levels, fields: FIELDS, isSparse: true });
}

/** One field in `count` patches of 4³ cells, half of them or so on each of two levels. */
export function writeManyPatches(folder: string, count: number): string {
  const side = 4;
  const across = Math.max(1, Math.floor(Math.cbrt(count / 2)));
  const fine = count - across ** 3;
  const fineAcross = Math.ceil(Math.cbrt(fine));
  const start = side * Math.floor(across - fineAcross / 2);
  const levels = [boxesInCube(0, across, side), boxesInCube(start, fineAcross, side, fine)];
  const plan = { rootCells: across * side, levels, fields: FIELDS.slice(0, 1) };
  return writeChombo(folder, `patches-${count}.hdf5`, plan);
}
