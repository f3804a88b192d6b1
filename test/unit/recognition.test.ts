import { expect, test } from 'vitest';
import { openInMemory } from '../support/mutations';

test.for([
  ['version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n', 'git lfs pull'],
  ['\n<!DOCTYPE html><title>Sign in</title>', 'web page'],
  ['Athena binary output version=1.1\n', 'make_athdf.py'],
  ['\x0e\x03\x13\x01\0', 'HDF4'],
  ['CDF\x02\0', 'netCDF'],
])('a file that only passes for data is named (%#)', async ([content, words]) => {
  await expect(openInMemory({ a: content })).rejects.toThrow(new RegExp(`^a: .*${words}`));
  await expect(openInMemory({ a: content, b: content })).rejects.toThrow(words);
});
