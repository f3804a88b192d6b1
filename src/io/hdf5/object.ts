import type { Metadata } from 'h5wasm';
import { DataError, damaged } from '../data-error';
import { decodeNumbers, decodeStrings, decodeTable, TYPE } from './decode';
import type { Hdf5File } from './file';

/** A compound gives its numbers in member order; an array of one gives the one value. */
export type Attribute = number | string | number[] | string[];

/** WebAssembly has 2 GiB in all, and HDF5 needs room of its own. */
const MAX_READ_BYTES = 2 ** 30;

/** What groups and datasets share: a place in a file, and attributes. */
export class Hdf5Object {
  private names?: string[];

  constructor(
    readonly file: Hdf5File,
    readonly path: string,
  ) {}

  attributeNames(): string[] {
    this.names ??= this.file.call(this.path, (id) => this.file.library.get_attribute_names(id, this.path));
    return this.names;
  }

  attribute(name: string): Attribute | undefined {
    if (!this.attributeNames().includes(name)) return undefined;
    const { library } = this.file;
    const values = this.file.call(`attribute ${name} of ${this.path}`, (id): number[] | string[] => {
      const type = library.get_attribute_metadata(id, this.path, name);
      if (!type.shape) return [];
      const bytes = this.readRaw(type.size * type.total_size, (pointer) =>
        library.get_attribute_data(id, this.path, name, pointer),
      );
      if (type.type === TYPE.string) return this.strings(bytes, type);
      if (type.type !== TYPE.compound) return [...(decodeNumbers(bytes, type) ?? [])];
      return [...decodeTable(bytes, type).values()].flatMap((member) =>
        Array.isArray(member) ? [] : [...member],
      );
    });
    return values.length === 1 ? values[0] : values;
  }

  attributes(): Record<string, Attribute> {
    return Object.fromEntries(this.attributeNames().map((name) => [name, this.attribute(name) ?? []]));
  }

  numbers(name: string): number[] | undefined {
    const values = [this.attribute(name) ?? []].flat();
    return values.length > 0 && values.every((value) => typeof value === 'number') ? values : undefined;
  }

  number(name: string): number | undefined {
    return this.numbers(name)?.[0];
  }

  string(name: string): string | undefined {
    const value = this.attribute(name);
    return typeof value === 'string' ? value : undefined;
  }

  requireNumbers(name: string): number[] {
    const values = this.numbers(name);
    if (!values) throw damaged(this.file.name, `${this.path} has no numeric attribute "${name}".`);
    return values;
  }

  requireNumber(name: string): number {
    return this.requireNumbers(name)[0];
  }

  protected readRaw(
    byteCount: number,
    fill: (pointer: bigint) => void,
    copy = (bytes: Uint8Array): Uint8Array => bytes.slice(),
  ): Uint8Array {
    if (byteCount === 0) return new Uint8Array();
    const { library } = this.file;
    const pointer = byteCount <= MAX_READ_BYTES ? library._malloc(byteCount) : 0;
    if (pointer === 0) {
      throw new DataError(
        this.file.name,
        `${this.path} needs ${Math.ceil(byteCount / 2 ** 20)} MiB in one piece; the limit is ${MAX_READ_BYTES / 2 ** 20} MiB.`,
        'Write the output in smaller patches.',
      );
    }
    try {
      fill(BigInt(pointer));
      return copy(library.HEAPU8.subarray(pointer, pointer + byteCount));
    } finally {
      library._free(pointer);
    }
  }

  protected strings(bytes: Uint8Array, type: Metadata): string[] {
    if (!type.vlen) return decodeStrings(bytes, type.size);
    const { library } = this.file;
    return Array.from(new Uint32Array(bytes.buffer), (pointer) => {
      const text = library.UTF8ToString(pointer).trim();
      library._free(pointer);
      return text;
    });
  }
}
