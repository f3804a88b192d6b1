import { expect, test } from 'vitest';
import { buildVolume } from '../../src/bricks/build/build-volume';
import { neighborsOf } from '../../src/render/passes/neighbors';
import {
  BADLY_NESTED,
  DEEP,
  FLAT,
  RATIO_2,
  RATIO_4,
  RATIO_234,
  syntheticDataset,
} from '../support/synthetic';

test.for(Object.entries({ RATIO_2, RATIO_4, RATIO_234, BADLY_NESTED, FLAT, DEEP }))(
  "a brick's neighbour is the finest brick beyond its face, up to its own level: %s",
  ([, hierarchy]) => {
    const { volume } = buildVolume(syntheticDataset(hierarchy), 'constant', {
      bytes: 2 ** 28,
      textureSide: 2048,
    });
    const { tree, levels } = volume;
    const coordOf = (node) => [...tree.at.subarray(3 * node, 3 * node + 3)];
    const nodes = new Map([...tree.level].map((level, node) => [`${level} ${coordOf(node)}`, node]));
    const finestAt = (level, coord) => {
      if (level < 0) return -1;
      const coarser = coord.map((index, axis) => Math.floor(index / levels[level].ratio[axis]));
      return nodes.get(`${level} ${coord}`) ?? finestAt(level - 1, coarser);
    };
    const wanted = [...tree.level].flatMap((level, node) =>
      [0, 1, 2].flatMap((axis) =>
        [-1, 1].map((step) => finestAt(level, coordOf(node).with(axis, coordOf(node)[axis] + step))),
      ),
    );
    expect([...neighborsOf(volume)]).toEqual(wanted);
  },
);
