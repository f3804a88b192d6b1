import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Box } from '../../src/amr/box';
import { type Vec3, vec3 } from '../../src/amr/vec3';
import { boxesInCube } from './boxes';
import { FIELDS, fieldOnLevel } from './clumps';
import { makeRoom } from './disk-room';
import { writeHdf5 } from './hdf5-writer';

const SIDE = 8;
const GHOST = 3;
const TASKS = 8;
const LABELS = ['Density', 'Temperature', 'x-velocity'];

interface Grid extends Box {
  level: number;
  nextThisLevel: number;
  nextNextLevel: number;
}

/** Depth first, as Enzo lists them. The first root grids have eight children each, until there are enough. */
function listGrids(across: number, count: number): Grid[] {
  const grids: Grid[] = [];
  let spare = count - across ** 3;
  for (const root of boxesInCube(0, across, SIDE)) {
    const children = boxesInCube(0, 2, SIDE, Math.min(8, spare));
    spare -= children.length;
    const next = grids.length + children.length + 2;
    const nextNextLevel = children.length > 0 ? grids.length + 2 : 0;
    grids.push({ ...root, level: 0, nextThisLevel: next > count ? 0 : next, nextNextLevel });
    const moved = (index: Vec3): Vec3 => vec3((axis) => index[axis] + 2 * root.lo[axis]);
    for (const [n, { lo, hi }] of children.entries()) {
      const nextThisLevel = n + 1 < children.length ? grids.length + 2 : 0;
      grids.push({ lo: moved(lo), hi: moved(hi), level: 1, nextThisLevel, nextNextLevel: 0 });
    }
  }
  return grids;
}

const thrice = (value: number): string => `${value} ${value} ${value}`;
const dataFile = (task: number): string => `data.cpu${String(task).padStart(4, '0')}`;

function hierarchyEntry(grid: Grid, n: number, rootCells: number): string {
  const edge = (index: Vec3): string =>
    index.map((i) => (i / rootCells / 2 ** grid.level).toFixed(16)).join(' ');
  return `
Grid = ${n + 1}
Task = ${n % TASKS}
GridRank = 3
GridDimension = ${thrice(SIDE + 2 * GHOST)}
GridStartIndex = ${thrice(GHOST)}
GridEndIndex = ${thrice(SIDE + GHOST - 1)}
GridLeftEdge = ${edge(grid.lo)}
GridRightEdge = ${edge(grid.hi)}
Time = 0
NumberOfBaryonFields = ${LABELS.length}
BaryonFileName = ./${dataFile(n % TASKS)}
NumberOfParticles = 0
Pointer: Grid[${n + 1}]->NextGridThisLevel = ${grid.nextThisLevel}
Pointer: Grid[${n + 1}]->NextGridNextLevel = ${grid.nextNextLevel}
`;
}

const parameters = (rootCells: number): string => `InitialTime = 0
TopGridRank = 3
TopGridDimensions = ${thrice(rootCells)}
DomainLeftEdge = 0 0 0
DomainRightEdge = 1 1 1
LeftFaceBoundaryCondition = 3 3 3
RightFaceBoundaryCondition = 3 3 3
RefineBy = 2
HydroMethod = 0
Gamma = 1.6667
DualEnergyFormalism = 0
MultiSpecies = 0
ComovingCoordinates = 0
NumberOfParticles = 0
${LABELS.map((label, n) => `DataLabel[${n}] = ${label}`).join('\n')}
VersionNumber = 2.6
`;

/** `count` grids of 8³ cells on two levels, in eight files of a new folder. Returns the parameter file's path. */
export function writeEnzo(parent: string, count: number): string {
  const folder = join(parent, `enzo-${count}`);
  makeRoom(folder, 2 * count * LABELS.length * 8 * SIDE ** 3);
  const across = Math.ceil(Math.cbrt(count / 9));
  const rootCells = across * SIDE;
  const grids = listGrids(across, count);
  const fillers = [1, 2].map((ratio) =>
    FIELDS.map((field) => fieldOnLevel(field, rootCells * ratio, rootCells * 2)),
  );
  for (let task = 0; task < TASKS; task++) {
    writeHdf5(join(folder, dataFile(task)), (file) => {
      for (let n = task; n < count; n += TASKS) {
        const group = file.create_group(`Grid${String(n + 1).padStart(8, '0')}`);
        for (const [field, fill] of fillers[grids[n].level].entries()) {
          group.create_dataset({ name: LABELS[field], data: fill(grids[n]), shape: [SIDE, SIDE, SIDE] });
        }
      }
    });
  }
  const path = join(folder, 'data');
  writeFileSync(`${path}.hierarchy`, grids.map((grid, n) => hierarchyEntry(grid, n, rootCells)).join(''));
  writeFileSync(path, parameters(rootCells));
  return path;
}
