import type { Hdf5Group } from '../../io/hdf5/group';

const TABLES = ['runtime parameters', 'scalars'].flatMap((table) =>
  ['integer', 'real', 'logical', 'string'].map((type) => `${type} ${table}`),
);

/** Compounds of one row, with a member for each parameter. The second is FLASH 2's. */
const RECORDS = ['sim info', 'simulation parameters'];

const unquoted = (value: number | string): number | string =>
  typeof value === 'string' ? value.replace(/^["']+|["']+$/g, '').trim() : value;

/** All named values of a file. Scalars describe the output itself, so they win over runtime parameters. */
export class Parameters {
  readonly values = new Map<string, number | string>();

  constructor(root: Hdf5Group) {
    for (const table of TABLES) {
      const columns = root.dataset(table)?.readTable();
      const [names, values] = [columns?.get('name'), columns?.get('value')];
      if (!Array.isArray(names) || values?.length !== names.length) continue;
      for (const [row, name] of names.entries()) this.values.set(name.toLowerCase(), unquoted(values[row]));
    }
    for (const record of RECORDS) {
      for (const [name, values] of root.dataset(record)?.readTable() ?? []) {
        if (values.length > 0) this.values.set(name, values[0]);
      }
    }
    const version = root.dataset('file format version');
    if (version?.isNumeric && version.length === 1) this.values.set('file format version', version.read()[0]);
  }

  number(name: string): number | undefined {
    const value = this.values.get(name);
    return typeof value === 'number' ? value : undefined;
  }

  /** In lower case, since FLASH ignores the case of its keywords. */
  keyword(name: string): string | undefined {
    const value = this.values.get(name);
    return typeof value === 'string' && value !== '' ? value.toLowerCase() : undefined;
  }
}
