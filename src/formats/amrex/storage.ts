import { boxAt, cellCount } from '../../amr/box';
import type { Dataset } from '../../amr/dataset';
import { gasRule } from '../../amr/integrity/gas-rule';
import {
  type FieldRegion,
  isAllZero,
  type PatchPlace,
  piecesOf,
  type ZeroRule,
} from '../../amr/integrity/sections';
import type { StoredFile } from '../../amr/stored-files';
import type { Values } from '../../amr/values';
import type { AmrexLevel } from './level-data';
import type { MultiFab } from './multifab';
import type { PlotFolder } from './plot-folder';

/** Old headers round the extremes to six digits. */
export const ROUNDING = 1e-4;
/** Fields that are always positive, as compressible gas codes name them. */
const POSITIVE = /^(density|pressure|eden|rho_E)$/;
const MOMENTUM = ['xmom', 'ymom', 'zmom'];

function lacksExtreme(values: Values, min: number, max: number): boolean {
  let [low, high] = [0, 0];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return high < max * (1 - ROUNDING) || low > min * (1 - ROUNDING);
}

/** Tests zeros against the header's minimum and maximum for each component of each patch, or else by the gas rule. */
function zeroRule(dataset: Dataset, multiFab: MultiFab, fields: readonly string[]): ZeroRule {
  const { header } = multiFab;
  function extremesOf({ patch, field }: FieldRegion): number[] | undefined {
    // Values that are written as float32 may round to 0.
    return multiFab.extremesOf(patch, fields.indexOf(field))?.map(Math.fround);
  }
  // In a run without gas, Nyx writes the gas fields as zeros.
  const isGas = fields.includes(MOMENTUM[0]) && !dataset.solidWhereZero && dataset.redshift === undefined;
  const gas = gasRule(dataset, {
    excludesZero: (field) => isGas && POSITIVE.test(field),
    flows: isGas && dataset.time ? [MOMENTUM] : [],
  });
  return {
    holdsUnderFinerLevels: true,
    excludes(cells, values) {
      const [min, max] = extremesOf(cells) ?? [];
      if (!(min <= max)) return gas.excludes(cells, values);
      const isAsStored =
        cellCount(cells.box) === cellCount(boxAt(header.boxes, cells.patch)) && !header.nodal.includes(1);
      return min > 0 || max < 0 || (isAsStored && values.at(-1) === 0 && lacksExtreme(values, min, max));
    },
    contradicts: (cells, values, isTail) =>
      !isAllZero(extremesOf(cells)) && gas.contradicts(cells, values, isTail),
  };
}

/** For each data file, its patches in the order of their offsets. */
function patchesByFile({ header: { files, offsets }, parts }: MultiFab): number[][] {
  const lists = parts.map((): number[] => []);
  for (const [patch, file] of files.entries()) lists[file].push(patch);
  return lists.map((patches) => patches.sort((a, b) => offsets[a] - offsets[b]));
}

export function storedFabFiles(
  folder: PlotFolder,
  dataset: Dataset,
  levels: readonly AmrexLevel[],
): StoredFile[] {
  return levels.flatMap((data, level) =>
    data.multiFabs.flatMap((multiFab) => {
      const fields = [...data.fields].flatMap(([name, location]) =>
        location.multiFab === multiFab ? name : [],
      );
      const rule = zeroRule(dataset, multiFab, fields);
      let byFile: number[][] | undefined;
      return multiFab.parts.map((part, file) => ({
        source: () => folder.require(part),
        pieces() {
          byFile ??= patchesByFile(multiFab);
          const patches = byFile[file].map((patch): PatchPlace => [level, patch]);
          return piecesOf(dataset, [{ fields, patches }], rule);
        },
      }));
    }),
  );
}
