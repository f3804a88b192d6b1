import { expect, test } from 'vitest';
import { openInMemory } from '../support/mutations';

test('a Git LFS pointer is named', async () => {
  const pointer = 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n';
  await expect(openInMemory({ 'plot.hdf5': pointer })).rejects.toThrow(/^plot.hdf5: .*git lfs pull/);
});
