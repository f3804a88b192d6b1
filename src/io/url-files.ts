import type { ByteSource } from './byte-source';
import { DataError } from './data-error';
import { type FileSet, rememberingOpen } from './file-set';
import { baseName } from './paths';
import { NotServed, urlSource } from './url-source';

/**
 * Readers look for parts that need not exist. Object stores answer such a look with 400, 401 or 403, and
 * many servers leave the CORS header off their 404, which the browser then reports as 0.
 */
const NO_SUCH_SIBLING = [0, 400, 401, 403, 404, 410];

function parse(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && ['http:', 'https:', 'blob:'].includes(url.protocol)) return url;
  throw new DataError(address, 'It is not a web address.', 'Give one that starts with https:// or http://.');
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Leaves `+`, `,` and `@` alone, as links do: not every server decodes them. */
const encoded = (path: string): string => encodeURI(path).replace(/[?#]/g, encodeURIComponent);

function pathOf(url: URL): string {
  if (url.protocol === 'blob:') return `blob:${url.pathname}`;
  const path = url.origin + url.pathname.split('/').map(decoded).join('/');
  return path.endsWith('/') ? path + (baseName(path.slice(0, -1)) || 'file') : path;
}

/** Files on web servers, for a worker only. A path is the address, decoded and without its query. */
export function urlFiles(urls: readonly string[]): FileSet {
  const given = new Map<string, string>();
  const origins = new Set<string>();
  const rangeOrigins = new Set<string>();
  for (const address of new Set(urls)) {
    const url = parse(address);
    let path = pathOf(url);
    // Addresses can differ in their query alone.
    for (let copy = 2; given.has(path); copy++) path = `${pathOf(url)} (${copy})`;
    given.set(path, url.href);
    if (url.protocol !== 'blob:') origins.add(url.origin);
  }

  function open(path: string): ByteSource | undefined {
    const url = given.get(path);
    if (url) return urlSource(baseName(path), url, rangeOrigins);
    const origin = [...origins].find((each) => path.startsWith(`${each}/`));
    if (!origin || path.endsWith('/')) return undefined;
    try {
      return urlSource(baseName(path), origin + encoded(path.slice(origin.length)), rangeOrigins);
    } catch (error) {
      if (error instanceof NotServed && NO_SUCH_SIBLING.includes(error.status)) return undefined;
      throw error;
    }
  }

  return { chosen: [...given.keys()], open: rememberingOpen(open), list: () => [] };
}
