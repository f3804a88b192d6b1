import type { Dataset, Values } from '../amr/dataset';

const MOST_BYTES = 160 * 2 ** 20;

let held:
  | { dataset: Dataset; field: string; patches: Map<number, Values | undefined>; bytes: number }
  | undefined;

/** Every choice of patches holds the whole root level, so one field of it is kept from reading to reading. */
export function withRootKept(dataset: Dataset, shownField: string): Dataset {
  if (held?.dataset !== dataset || held.field !== shownField)
    held = { dataset, field: shownField, patches: new Map(), bytes: 0 };
  const kept = held;
  return {
    ...dataset,
    readPatch(level, patch, field) {
      if (level > 0 || field !== shownField) return dataset.readPatch(level, patch, field);
      if (kept.patches.has(patch)) return kept.patches.get(patch);
      const values = dataset.readPatch(level, patch, field);
      if (kept.bytes < MOST_BYTES) kept.patches.set(patch, values);
      kept.bytes += values?.buffer.byteLength ?? 0;
      return values;
    },
  };
}
