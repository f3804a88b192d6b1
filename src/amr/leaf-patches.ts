import { damaged } from '../io/data-error';
import { type Box, boxAt, boxCount, cellCount } from './box';
import { childMask } from './child-mask';
import type { Dataset, Values } from './dataset';

export interface LeafPatch {
  level: number;
  patch: number;
  box: Box;
  /** Undefined where the patch lacks the field. */
  values: Values | undefined;
  /** 1 for the cells that no finer value of this field hides. */
  mask: Uint8Array;
}

/** The one way to read a patch: it makes sure that the values fit the box. */
export function readPatch(dataset: Dataset, level: number, patch: number, field: string): Values | undefined {
  const values = dataset.readPatch(level, patch, field);
  const cells = cellCount(boxAt(dataset.levels[level].boxes, patch));
  if (values && values.length !== cells) {
    const counts = `${values.length} values of ${field} for ${cells} cells`;
    throw damaged(dataset.name, `Level ${level}, patch ${patch} holds ${counts}.`);
  }
  return values;
}

/** Reads a field patch by patch, finest level first, so that a coarser level can stand in for a patch that lacks it. */
export function* leafPatches(
  dataset: Dataset,
  field: string,
  wanted: (level: number, box: Box, patch: number) => boolean = () => true,
): Generator<LeafPatch> {
  const lacking = dataset.levels.map(() => new Set<number>());
  const present = (level: number, patch: number): boolean => !lacking[level].has(patch);
  for (let level = dataset.levels.length - 1; level >= 0; level--) {
    const { boxes } = dataset.levels[level];
    const filter = lacking.some((patches) => patches.size > 0) ? present : undefined;
    for (let patch = 0; patch < boxCount(boxes); patch++) {
      const box = boxAt(boxes, patch);
      if (!wanted(level, box, patch)) continue;
      const values = readPatch(dataset, level, patch, field);
      if (!values) lacking[level].add(patch);
      yield { level, patch, box, values, mask: childMask(dataset, level, patch, filter) };
    }
  }
}
