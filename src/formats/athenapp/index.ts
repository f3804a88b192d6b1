import type { Format } from '../format';
import { readDataset } from './dataset';

const MARKS = ['NumMeshBlocks', 'MeshBlockSize', 'RootGridSize'];

export const athenaPlusPlus: Format = {
  name: 'Athena++',
  async recognise(candidate) {
    const root = await candidate.hdf5();
    if (!root || !MARKS.every((name) => root.attributeNames().includes(name))) return undefined;
    return { path: candidate.path, name: root.file.name, open: () => readDataset(root) };
  },
};
