import { join } from 'node:path';
import { expect, test } from 'vitest';
import { probe } from '../../src/amr/probe';
import { amrscope, scratchFolder } from '../support/command';
import { expectNear, fixture, openPaths, readExpected } from '../support/expected';
import { pythonJson } from '../support/python';

test('astropy finds the stored values at their places, and the mass in grams', async () => {
  const file = fixture('flash/tiny_hdf5_plt_cnt_0001');
  const { domain, fields } = readExpected(file);
  const folder = scratchFolder();
  const paths = ['slice', 'projection'].map((mode) => join(folder, `${mode}.fits`));
  for (const [n, mode] of ['slice', 'projection'].entries())
    await amrscope(
      'render',
      file,
      '--out',
      paths[n],
      '--mode',
      mode,
      '--axis',
      'y',
      '--field',
      'dens',
      '--size',
      '128x64',
    );
  const [slice, projection] = pythonJson(new URL('read_values.py', import.meta.url), ...paths);

  expect(slice.corners).toEqual(
    [domain.min, domain.max].map(([x, , z]) => [expect.closeTo(x, 9), expect.closeTo(z, 9)]),
  );
  const at = [slice.place[0], (domain.min[1] + domain.max[1]) / 2, slice.place[1]];
  expect(slice.value).toBe(probe(await openPaths(file), at).values.dens);
  expectNear(projection.grams, fields.dens.integral, 1e-5 * fields.dens.integral);
});
