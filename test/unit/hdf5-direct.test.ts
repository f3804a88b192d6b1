import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { memorySource } from '../../src/io/byte-source';
import { DataError } from '../../src/io/data-error';
import { lookup3 } from '../../src/io/hdf5/direct/lookup3';
import { directRootOf } from '../../src/io/hdf5/direct/objects';
import { Hdf5File, Hdf5Files } from '../../src/io/hdf5/file';
import { Hdf5Group } from '../../src/io/hdf5/group';
import { fixture } from '../support/expected';
import { fileSetOf } from '../support/files';
import { filesIn } from '../support/mutations';

const read = (name) => readFileSync(fixture(name));
const sample = (name) => readFileSync(new URL(`../../public/samples/${name}`, import.meta.url));
const [OLD, NEW] = ['old', 'new'].map((age) => read(`hdf5/direct-${age}.h5`));

async function fileOf(bytes) {
  return (await Hdf5Files.of(fileSetOf(new Map([['a', memorySource('a.h5', bytes)]])))).open('a');
}

function orFailure(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return `fails: ${error.message}`;
  }
}

function describeDataset(dataset) {
  const { shape, chunkShape, isNumeric, isFloat, precision } = dataset;
  const values = isNumeric && dataset.length < 1e6 ? dataset.read() : new Uint8Array();
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64');
  const kind = values.constructor.name;
  return JSON.stringify([shape, chunkShape, isFloat, precision, dataset.headerAddress(), kind, bytes]);
}

/** By path: a group's names, all about a dataset, or why it cannot be read. */
function contentsOf(root) {
  const contents = {};
  function add(path, find, depth) {
    contents[path] = orFailure(() => {
      const found = find();
      if (!(found instanceof Hdf5Group)) return found ? describeDataset(found) : 'absent';
      const names = found.childNames();
      for (const name of depth < 3 ? [...names, 'A', 'none', '~'] : [])
        add(`${path}/${name}`, () => found.get(name), depth + 1);
      return names.join();
    });
  }
  add('', () => root, 0);
  return contents;
}

function watchLibrary() {
  const calls = vi.spyOn(Hdf5File.prototype, 'call');
  onTestFinished(() => calls.mockRestore());
  return calls;
}

test('lookup3 gives the values in its source', () => {
  expect(lookup3(new Uint8Array())).toBe(0xdeadbeef);
  expect(lookup3(Buffer.from('Four score and seven years ago'))).toBe(0x17770551);
});

test('every HDF5 fixture reads as it does with the library', async () => {
  const files = Object.entries(filesIn(fixture(''))).filter(
    ([, bytes]) => bytes.toString('latin1', 1, 4) === 'HDF',
  );
  expect(files.length).toBeGreaterThan(20);
  for (const [name, bytes] of files) {
    const file = await fileOf(bytes);
    expect(contentsOf(directRootOf(file)), name).toEqual(contentsOf(Hdf5Group.rootOf(file)));
  }
});

test.for([
  ['as Enzo writes it', read('enzo/tiny/DD0001/data0001.cpu0000')],
  ['of the cosmology sample', sample('cosmology/RD0005.cpu0000')],
  ['of the collapse sample', sample('collapse/collapse0004.cpu0000')],
])('a file %s needs no library', async ([, bytes]) => {
  const file = await fileOf(bytes);
  const gridsOf = (root) =>
    root.childNames().flatMap((name) => (name.startsWith('Grid') ? contentsOf(root.group(name)) : []));
  const expected = gridsOf(Hdf5Group.rootOf(file));
  const calls = watchLibrary();
  expect(gridsOf(directRootOf(file))).toEqual(expected);
  expect(calls.mock.calls.length).toBe(0);
});

describe.for([
  ['old', OLD],
  ['new', NEW],
])('in the %s file format', ([, bytes]) => {
  test('plain arrays and groups of any size need no library', async () => {
    const root = directRootOf(await fileOf(bytes));
    const calls = watchLibrary();
    // Searched for, before the list of all names is known.
    const many = root.group('many');
    for (let n = 0; n < 300; n++) expect([...many.dataset(`link${n}`).read()]).toEqual([n % 3]);
    expect(many.has('link300')).toBe(false);
    expect(Object.values(contentsOf(root.group('plain'))).join()).not.toMatch('fails');
    expect(calls.mock.calls.length).toBe(0);
  });

  test('all else goes to the library', async () => {
    const unusual = directRootOf(await fileOf(bytes)).group('unusual');
    const calls = watchLibrary();
    for (const name of unusual.childNames()) {
      calls.mockClear();
      contentsOf(unusual.get(name));
      expect(calls, name).toHaveBeenCalled();
    }
  });

  test('any block of an array has its values', async () => {
    const plain = directRootOf(await fileOf(bytes)).group('plain');
    const range = (length) => fc.uniqueArray(fc.nat(length), { minLength: 2, maxLength: 2 });
    const names = plain.childNames().filter((name) => plain.dataset(name));
    const property = fc.property(fc.constantFrom(...names), range(3), range(4), range(5), (name, ...ends) => {
      const [start, count] = [ends.map((pair) => Math.min(...pair)), ends.map(([a, b]) => Math.abs(a - b))];
      const isInside = (n) =>
        [Math.floor(n / 20), Math.floor(n / 5) % 4, n % 5].every(
          (index, axis) => index >= start[axis] && index < start[axis] + count[axis],
        );
      const expected = [...Array(60).keys()].filter(isInside);
      expect([...plain.dataset(name).readBlock(start, count)]).toEqual(expected);
      expect([...plain.dataset(name).read(start, count)]).toEqual(expected);
    });
    fc.assert(property, { numRuns: 500 });
  });

  test('a file that is cut short gets the message of the library', async () => {
    const root = directRootOf(await fileOf(bytes.subarray(0, -1)));
    expect(() => root.childNames()).toThrow(/cut short/);
  });
});

/** The library completes a name that ends in broken UTF-8 from whatever follows it in memory, which differs each time. */
const withoutBrokenLetters = (contents) => JSON.parse(JSON.stringify(contents).replace(/[^ -~]+/g, '?'));

test.for([
  ['old', read('hdf5/direct-small-old.h5')],
  ['new', read('hdf5/direct-small-new.h5')],
])('with a byte changed in the %s format, nothing is misread', async ([, bytes]) => {
  const sound = withoutBrokenLetters(contentsOf(Hdf5Group.rootOf(await fileOf(bytes))));
  // Most zeros are unused room in nodes and heaps.
  const places = [...bytes.keys()].filter((at) => bytes.subarray(Math.max(0, at - 3), at + 2).some(Boolean));
  const flips = fc.oneof(fc.constantFrom(1, 2, 4, 8, 16, 32, 64, 128), fc.integer({ min: 1, max: 255 }));
  const property = fc.asyncProperty(
    fc.noBias(fc.constantFrom(...places.slice(8))),
    flips,
    async (at, flip) => {
      const changed = Uint8Array.from(bytes);
      changed[at] ^= flip;
      const direct = withoutBrokenLetters(contentsOf(directRootOf(await fileOf(changed))));
      const library = withoutBrokenLetters(contentsOf(Hdf5Group.rootOf(await fileOf(changed))));
      for (const [path, found] of Object.entries(direct)) {
        // The library also refuses some damage to bytes that nothing depends on.
        const isRefused = library[path]?.startsWith('fails') ?? true;
        if (isRefused && found.startsWith('fails')) continue;
        expect(found, path).toBe(isRefused ? (sound[path] ?? 'absent') : library[path]);
      }
    },
  );
  await fc.assert(property, { numRuns: 400, endOnFailure: true });
});
