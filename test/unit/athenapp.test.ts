import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { volumeFactors, wallAt } from '../../src/amr/coordinates';
import { probe } from '../../src/amr/probe';
import { summarise } from '../../src/amr/summary';
import { athenappTree } from '../support/athenapp-file';
import { runs } from '../support/effort';
import { expectToMatch, fixture, openPaths, readExpected } from '../support/expected';
import { hdf5FromTree } from '../support/hdf5-tree';
import { expectLinear, linear } from '../support/linear-field';
import { endsInDataOrDataError, filesIn, mutatedBytes, openInMemory } from '../support/mutations';

const open = (tree) => openInMemory({ output: hdf5FromTree(tree) });

test.for(['tiny.out1.00001.athdf', 'mhd.out1.00001.athdf'])('%s has its reference values', async (name) => {
  const path = fixture(`athenapp/${name}`);
  expectToMatch(await openPaths(path), readExpected(path));
});

describe('even grids', () => {
  test.for([
    ['3D', {}, [3, 2, 1.2]],
    ['2D', { cells: [4, 6] }, [3, 2]],
    ['1D', { cells: [4] }, [3]],
    ['two ghost cells', { ghosts: 2 }, [3, 2, 1.2]],
    ['three ghost cells in 2D', { ghosts: 3, cells: [4, 6] }, [3, 2]],
    ['a slice across x1', { slice: 0 }, [2, 1.2]],
    ['a slice across x2, with ghost cells', { slice: 1, ghosts: 2 }, [3, 1.2]],
    ['a slice across x3', { slice: 2 }, [3, 2]],
    ['a sum along x2', { sum: 1 }, [3, 2, 1.2]],
    ['a slice of a sum', { sum: 2, slice: 0 }, [2, 1.2]],
  ])('%s', async ([, options, max]) => {
    const dataset = await open(athenappTree(options));
    expectLinear(dataset, 'rho');
    const summary = summarise(dataset);
    expect(summary).toMatchObject({ geometry: 'Cartesian', breaches: [] });
    expect(summary.domain.max).toEqual(max.map((wall) => expect.closeTo(wall, 14)));
  });

  test('slices and sums say what became of the axes', async () => {
    expect((await open(athenappTree({ slice: 1, sum: 2 }))).notes).toEqual([
      'Each block was summed along x3 and is shown one cell thick.',
      'This is a slice or sum across x2: here x is x1 and y is x3.',
    ]);
  });
});

test("AthenaK's converter may leave spare room in an array", async () => {
  const tree = athenappTree();
  const { data, shape } = tree.hydro;
  const hydro = { data: [...data, ...data.map(() => 0)], shape: shape.with(0, 2) };
  expectLinear(await open({ ...tree, hydro }), 'rho');
});

describe('curvilinear grids', () => {
  test.for([
    ['cylindrical', [false, true, false]],
    ['cartesian', [false, false, false]],
  ])('a full turn of a %s grid', async ([coordinates, periodic]) => {
    const tree = athenappTree({ coordinates, max: [3, 0.5 + 2 * Math.PI, 2 * Math.PI] });
    expect((await open(tree)).periodic).toEqual(periodic);
  });

  test.for([
    ['a ratio', (share) => (1.2 ** (8 * share) - 1) / (1.2 ** 8 - 1)],
    ["a user's own function", (share) => (share + share ** 3) / 2],
  ])('walls stretched by %s are the stored ones', async ([, spacing]) => {
    const dataset = await open(athenappTree({ spacing, ghosts: 2 }));
    expect(dataset.curvilinear.name).toBe('stretched Cartesian');
    expect(wallAt(dataset, 0, 0, 5)).toBeCloseTo(1 + 2 * spacing(5 / 8), 6);
    expect(wallAt(dataset, 2, 0, 3)).toBeCloseTo(1 + 2 * spacing(3 / 32), 6);
    const centre = [1 + 2 * spacing(6.5 / 32), 0.5 + 1.5 / 48, 0.025];
    expect(probe(dataset, centre)).toMatchObject({
      level: 2,
      values: { rho: expect.closeTo(linear(centre), 12) },
    });
  });

  test.for([
    ['cylindrical', 4 * 1.5 * 1.2],
    ['spherical_polar', (26 / 3) * (Math.cos(0.5) - Math.cos(2)) * 1.2],
  ])('%s coordinates give the true volume', async ([coordinates, volume]) => {
    const dataset = await open(athenappTree({ coordinates }));
    const extent = (axis) => volumeFactors(dataset, 0, dataset.domain, axis).reduce((a, b) => a + b);
    expect(extent(0) * extent(1) * extent(2)).toBeCloseTo(volume, 12);
  });

  test('a slice keeps the meaning of its axes', async () => {
    const { curvilinear } = await open(athenappTree({ coordinates: 'spherical_polar', slice: 1 }));
    expect(curvilinear.axes.slice(0, 2)).toEqual(['spherical radius', 'azimuth']);
  });

  test.for(['gr_user', '__proto__'])('coordinates named %s never pass for Cartesian', async (coordinates) => {
    const dataset = await open(athenappTree({ coordinates }));
    expect(dataset.curvilinear.name).toBe(coordinates);
    expect(dataset.notes.join()).toMatch(/holds no metric/);
  });
});

describe('faults', () => {
  const line = athenappTree({ cells: [2], refine: ({ level, position }) => level + position[0] === 0 });
  const changed = (change) => ({
    ...line,
    ...change,
    attributes: { ...line.attributes, ...change.attributes },
  });

  test.for([
    ['a block count that lies', { attributes: { NumMeshBlocks: 5 } }, /claims 5 blocks and lists 3 levels/],
    ['a huge block count', { attributes: { NumMeshBlocks: 2e9 } }, /claims 2000000000 patches/],
    ['a hole', { Levels: [1, 2, 0] }, /add up to 1.75 root blocks, not 2/],
    [
      'a root grid that the blocks do not span',
      { attributes: { RootGridSize: [5, 1, 1] } },
      /do not make 5 root cells/,
    ],
    ['too few names', { attributes: { NumVariables: 2 } }, /NumVariables is 2/],
    ['a lost array', { hydro: undefined }, /hydro is missing/],
    [
      'falling faces',
      { x1f: { data: [1, 1.4, 1.3, 1.3, 1.7, 2, 2, 2.5, 3], shape: [3, 3] } },
      /x1f do not rise/,
    ],
  ])('%s is refused', async ([, change, message]) => {
    await expect(open(changed(change))).rejects.toThrow(message);
  });

  test('mutated bytes end in data or a DataError', async () => {
    const tiny = filesIn(fixture('athenapp'))['tiny.out1.00001.athdf'];
    const property = fc.asyncProperty(mutatedBytes(tiny, 12_000), (bytes) =>
      endsInDataOrDataError({ tiny: bytes }),
    );
    await fc.assert(property, { numRuns: runs(80), endOnFailure: true });
  });

  test('odd attributes and locations end in data or a DataError', async () => {
    const odd = fc.constantFrom(0, -1, 1, 2, 3, 0.5, 60, 2 ** 31 - 1, 1e300, Number.NaN);
    const changes = [
      (n, value) => ({ Levels: [1, 1, 0].with(n % 3, value) }),
      (n, value) => ({ LogicalLocations: [0, 0, 0, 1, 0, 0, 1, 0, 0].with(n, value) }),
      ...['RootGridSize', 'MeshBlockSize', 'RootGridX1'].map((name) => (n, value) => ({
        attributes: { [name]: line.attributes[name].with(n % 3, value) },
      })),
    ];
    const property = fc.asyncProperty(fc.constantFrom(...changes), fc.nat(8), odd, (change, n, value) =>
      endsInDataOrDataError({ line: hdf5FromTree(changed(change(n, value))) }),
    );
    await fc.assert(property, { numRuns: runs(200), endOnFailure: true });
  });
});
