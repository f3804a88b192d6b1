import type { Filter } from 'h5wasm';
import { oncePer } from '../../memoize';
import { type Copy, type DatasetMetadata, Hdf5Dataset, MAX_READ_BYTES } from '../dataset';
import { type Datatype, TYPE } from '../datatypes';
import type { Hdf5File } from '../file';
import { Hdf5Group } from '../group';
import { elementCount } from '../windows';
import { type PlainArray, plainArrayOf, readPlainArray } from './array';
import { CheckedStructures, ifUsual } from './checked-structures';
import { readHeader } from './header';
import { type Links, linksOf } from './links';

// Groups and datasets that are read straight from the file's bytes. Only the plainest forms are accepted. Whatever
// else turns up, damage included, is left to the base classes, which ask the library.

class DirectDataset extends Hdf5Dataset {
  constructor(
    file: Hdf5File,
    path: string,
    private readonly address: number,
    private readonly array: PlainArray,
  ) {
    super(file, path);
  }

  override headerAddress(): number {
    return this.address;
  }

  protected override get metadata(): DatasetMetadata {
    const { shape, type, filters } = this.array;
    const kind = 'digits' in type.bits ? TYPE.integer : TYPE.float;
    return { shape, chunks: filters.length > 0 ? shape : null, type: kind, size: type.size, vlen: false };
  }

  protected override get datatype(): Datatype {
    return this.array.type;
  }

  protected override get filters(): Filter[] {
    return this.array.filters.map((id) => ({ id, name: '', cd_values: [] }));
  }

  protected override readStored(
    start: readonly number[] | undefined,
    count: readonly number[],
    copy?: Copy,
  ): Uint8Array {
    const { file, array } = this;
    const block = start ? { start, count } : { start: array.shape.map(() => 0), count: array.shape };
    const fits = elementCount(block.count) * array.type.size <= MAX_READ_BYTES;
    const bytes = fits ? ifUsual(() => readPlainArray(file.source, array, block)) : undefined;
    return bytes ?? super.readStored(start, count, copy);
  }
}

class DirectGroup extends Hdf5Group {
  constructor(
    file: Hdf5File,
    path: string,
    private readonly structures: CheckedStructures,
    private readonly links: Links,
  ) {
    super(file, path);
  }

  override childNames(): string[] {
    return ifUsual(() => this.links.names()) ?? super.childNames();
  }

  override has(name: string): boolean {
    return ifUsual(() => this.links.find(name) !== undefined) ?? super.has(name);
  }

  protected override child(name: string, hops: number): Hdf5Group | Hdf5Dataset | undefined {
    const found = ifUsual(() => {
      const address = this.links.find(name);
      return address === undefined
        ? 'absent'
        : objectAt(this.file, this.pathOf(name), this.structures, address);
    });
    return found === 'absent' ? undefined : (found ?? super.child(name, hops));
  }
}

function objectAt(
  file: Hdf5File,
  path: string,
  structures: CheckedStructures,
  address: number,
): DirectGroup | DirectDataset {
  const { header, links: inHeader } = readHeader(structures, address);
  const links = linksOf(structures, header, inHeader);
  if (links) return new DirectGroup(file, path, structures, links);
  structures.expect(inHeader.length === 0);
  return new DirectDataset(file, path, address, plainArrayOf(structures, header));
}

/** The root group, read without the library as far as the file allows. Suits files of many small arrays. */
export const directRootOf = oncePer((file: Hdf5File): Hdf5Group => {
  const root = ifUsual(() => {
    const structures = new CheckedStructures(file.source);
    return objectAt(file, '/', structures, structures.root);
  });
  return root instanceof Hdf5Group ? root : Hdf5Group.rootOf(file);
});
