import { DataError, damaged } from '../data-error';
import { baseName } from '../paths';
import { Hdf5Dataset } from './dataset';
import type { Hdf5File } from './file';
import { Hdf5Object } from './object';

const MAX_LINK_HOPS = 16;

/** The target file of an external link is missing. Readers catch this where the link is optional. */
export class MissingLinkError extends DataError {
  constructor(
    file: string,
    link: string,
    readonly missingFile: string,
  ) {
    super(file, `Its ${link} is a link to ${missingFile}, which is missing.`, 'Open both files together.');
  }
}

export class Hdf5Group extends Hdf5Object {
  static rootOf(file: Hdf5File): Hdf5Group {
    return new Hdf5Group(file, '/');
  }

  /** In HDF5's order, which puts `level_10` before `level_2`. */
  childNames(): string[] {
    return this.file.call(this.path, (id) => this.file.library.get_names(id, this.path, false));
  }

  /** True for a direct child, even a dangling link. */
  has(name: string): boolean {
    return this.kindOf(this.pathOf(name)) >= 0;
  }

  /** `path` may have several parts. Soft and external links are followed. */
  get(path: string, hops = 0): Hdf5Group | Hdf5Dataset | undefined {
    let found: Hdf5Group | Hdf5Dataset | undefined = this;
    for (const name of path.split('/').filter(Boolean)) {
      found = found instanceof Hdf5Group ? found.child(name, hops) : undefined;
    }
    return found;
  }

  group(path: string): Hdf5Group | undefined {
    const found = this.get(path);
    return found instanceof Hdf5Group ? found : undefined;
  }

  dataset(path: string): Hdf5Dataset | undefined {
    const found = this.get(path);
    return found instanceof Hdf5Dataset ? found : undefined;
  }

  requireGroup(path: string): Hdf5Group {
    const found = this.group(path);
    if (!found) throw damaged(this.file.name, `The group ${this.pathOf(path)} is missing.`);
    return found;
  }

  requireDataset(path: string): Hdf5Dataset {
    const found = this.dataset(path);
    if (!found) throw damaged(this.file.name, `The dataset ${this.pathOf(path)} is missing.`);
    return found;
  }

  protected pathOf(name: string): string {
    return this.path === '/' ? `/${name}` : `${this.path}/${name}`;
  }

  private kindOf(path: string): number {
    return this.file.call(path, (id) => this.file.library.get_type(id, path));
  }

  protected child(name: string, hops: number): Hdf5Group | Hdf5Dataset | undefined {
    const { file } = this;
    const path = this.pathOf(name);
    const kind = this.kindOf(path);
    if (kind === file.library.H5G_GROUP) return new Hdf5Group(file, path);
    if (kind === file.library.H5G_DATASET) return new Hdf5Dataset(file, path);
    if (kind !== file.library.H5G_UDLINK && kind !== file.library.H5G_LINK) return undefined;

    // HDF5 cannot open other files itself, so links that end in one are resolved here.
    if (hops >= MAX_LINK_HOPS) throw damaged(file.name, `The link ${path} leads in a circle.`);
    if (kind === file.library.H5G_LINK) {
      const target = file.call(path, (id) => file.library.get_symbolic_link(id, path));
      return (target.startsWith('/') ? Hdf5Group.rootOf(file) : this).get(target, hops + 1);
    }
    const link = file.call(path, (id) => file.library.get_external_link(id, path));
    const other = file.linked(link.filename);
    if (!other) throw new MissingLinkError(file.name, path, baseName(link.filename));
    return Hdf5Group.rootOf(other).get(link.obj_path, hops + 1);
  }
}
