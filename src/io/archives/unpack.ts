import type { ByteSource } from '../byte-source';
import { DataError } from '../data-error';
import { type FileSet, fileSetOf } from '../file-set';
import { baseName } from '../paths';
import { Allowance, ARCHIVE_LIMITS, type ArchiveLimits, UNPACK_IT } from './allowance';
import { archiveKind } from './kind';
import type { Members, Report } from './members';

export type OnProgress = (label: string, share?: number) => void;

/** An archive stands for a folder of its own name, and a compressed file for itself without `.gz`. */
async function unpackOne(
  source: ByteSource,
  path: string,
  allowance: Allowance,
  report: Report,
): Promise<Members> {
  let content = source;
  if (archiveKind(source) === 'gzip') {
    const plainPath = path.replace(/(?<=[^/])\.gz$/i, '');
    content = (await import('./gzip')).gunzip(source, plainPath, allowance, report);
    if (archiveKind(content) !== 'tar') return new Map([[plainPath, content]]);
    content = { ...content, name: source.name };
  }
  const kind = archiveKind(content);
  if (kind !== 'tar' && kind !== 'zip') {
    throw new DataError(
      source.name,
      `It is packed with ${kind}; amrscope unpacks zip, tar and gzip.`,
      UNPACK_IT,
    );
  }
  const read = kind === 'tar' ? (await import('./tar')).readTar : (await import('./zip')).readZip;
  const members = await read(content, allowance, content === source ? report : () => {});
  if (members.size === 0) throw new DataError(source.name, 'The archive holds no files.', 'Pack it again.');
  return new Map([...members].map(([inner, member]) => [`${path}/${inner}`, member]));
}

function withMembers(files: FileSet, archives: ReadonlySet<string>, members: Members): FileSet {
  const inner = fileSetOf(members);
  // A web server must not be asked for what would lie inside an archive.
  const isInside = (path: string): boolean =>
    [...path.matchAll(/\//g)].some(({ index }) => archives.has(path.slice(0, index)));
  return {
    chosen: [...new Set([...files.chosen.filter((path) => !archives.has(path)), ...inner.chosen])],
    open: (path) => inner.open(path) ?? (isInside(path) ? undefined : files.open(path)),
    list: (folder) => [...new Set([...inner.list(folder), ...(isInside(folder) ? [] : files.list(folder))])],
  };
}

/** Unpacks archives, and those inside them, under one allowance. */
export class Unpacker {
  private readonly allowance: Allowance;

  constructor(
    private readonly onProgress: OnProgress,
    limits: ArchiveLimits = ARCHIVE_LIMITS,
  ) {
    this.allowance = new Allowance(limits);
  }

  /** The same files, with the contents of `archives` in their place. */
  async unpack(files: FileSet, archives: readonly string[]): Promise<FileSet> {
    const members: Members = new Map();
    let percent = -1;
    for (const [index, path] of archives.entries()) {
      const source = files.open(path);
      if (!source) continue;
      const report = (share: number): void => {
        const now = Math.floor((100 * (index + share)) / archives.length);
        if (now > percent) this.onProgress(`Unpacking ${baseName(path)}`, now / 100);
        percent = now;
      };
      report(0);
      for (const [inner, member] of await unpackOne(source, path, this.allowance, report)) {
        members.set(inner, member);
      }
    }
    return withMembers(files, new Set(archives), members);
  }
}
