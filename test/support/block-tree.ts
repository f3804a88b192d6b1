import { overBox } from './linear-field';

/**
 * A tree of blocks, each parent before its children. `refine(block)` says which to split; a block is
 * `{ level, position, parent, children }`, with indices into the list.
 */
export function blockTree(rootBlocks, refine) {
  const blocks = [];
  const zeros = rootBlocks.map(() => 0);
  function add(level, position, parent) {
    const block = { level, position, parent, children: [] };
    const index = blocks.push(block) - 1;
    if (refine(block)) {
      block.children = overBox(
        zeros,
        zeros.map(() => 2),
        (offset) =>
          add(
            level + 1,
            position.map((n, axis) => 2 * n + offset[axis]),
            index,
          ),
      );
    }
    return index;
  }
  overBox(zeros, rootBlocks, (position) => add(0, position, -1));
  return blocks;
}

/** Refines, down to level `deepest`, the block at the low corner of the domain. */
export const atLowCorner =
  (deepest) =>
  ({ level, position }) =>
    level < deepest && position.every((n) => n === 0);
