import type { ByteSource } from './byte-source';
import { DataError } from './data-error';
import { type FileSet, filesBelow, rememberingOpen } from './file-set';
import { baseName } from './paths';
import { askListing, NotServed, urlSource } from './url-source';
import { WebServer } from './web-server';

/**
 * Readers look for parts that need not exist. Object stores answer such a look with 400, 401 or 403, and
 * many servers leave the CORS header off their 404, which the browser then reports as 0.
 */
const NO_SUCH_SIBLING = [0, 400, 401, 403, 404, 410];

/** Under this path the amrscope command lists its folders, so they work as they do on a disk. */
export const LISTED_FILES = '/amrscope-files/';

function parse(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.username || url?.password) {
    const advice = 'Links would pass it on. Use a signed address, or the amrscope command through ssh.';
    throw new DataError(url.host + url.pathname, 'The address holds a login.', advice);
  }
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

const isListed = (url: URL): boolean => url.pathname.includes(LISTED_FILES);

function pathOf(url: URL): string {
  if (url.protocol === 'blob:') return `blob:${url.pathname}`;
  const path = url.origin + url.pathname.split('/').map(decoded).join('/');
  return path.endsWith('/') && !isListed(url) ? path + (baseName(path.slice(0, -1)) || 'file') : path;
}

/** Files on web servers, for a worker only. A path is the address, decoded and without its query. */
export function urlFiles(urls: readonly string[]): FileSet {
  const given = new Map<string, string>();
  const origins = new Set<string>();
  const servers = new Map<string, WebServer>();
  const listings = new Map<string, string[]>();
  for (const address of new Set(urls)) {
    const url = parse(address);
    let path = pathOf(url);
    // Addresses can differ in their query alone.
    for (let copy = 2; given.has(path); copy++) path = `${pathOf(url)} (${copy})`;
    given.set(path, url.href);
    if (url.protocol !== 'blob:') origins.add(url.origin);
  }

  /** Only on the servers that were given. */
  function addressOf(path: string): URL | undefined {
    const origin = [...origins].find((each) => path.startsWith(`${each}/`));
    return origin ? new URL(origin + encoded(path.slice(origin.length))) : undefined;
  }

  function serverOf(url: string): WebServer {
    const { protocol, host } = new URL(url);
    const server = servers.get(protocol + host) ?? new WebServer(url.includes(LISTED_FILES));
    servers.set(protocol + host, server);
    return server;
  }

  function open(path: string): ByteSource | undefined {
    const url = given.get(path) ?? addressOf(path)?.href;
    if (!url || path.endsWith('/')) return undefined;
    try {
      return urlSource(baseName(path), url, serverOf(url));
    } catch (error) {
      const absent = error instanceof NotServed && NO_SUCH_SIBLING.includes(error.status);
      if (absent && !given.has(path)) return undefined;
      throw error;
    }
  }

  function list(folder: string): string[] {
    const url = addressOf(folder);
    const names =
      listings.get(folder) ?? (url && isListed(url) ? askListing(url.href, serverOf(url.href)) : []);
    listings.set(folder, names);
    return [...names];
  }

  function expand(path: string): string[] {
    const found = path.endsWith('/') ? filesBelow(list, path) : [path];
    if (found.length > 0) return found;
    const advice = 'Run the amrscope command again, and use the new link that it prints.';
    throw new DataError(baseName(path.slice(0, -1)), 'The folder is no longer served.', advice);
  }

  return { chosen: [...given.keys()].flatMap(expand), open: rememberingOpen(open), list };
}
