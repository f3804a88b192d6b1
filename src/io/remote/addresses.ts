import { DataError } from '../data-error';
import { baseName } from '../paths';

/** Under this path the amrscope command serves directory listings, so folders work as they do on a disk. */
export const LISTED_FILES = '/amrscope-files/';

/** Zenodo, and other repositories of its software, put `/content` after the name of each file. */
const RECORD_FILE = /^(\/api\/records\/[^/]+\/files\/.+)\/content$/;
/** The links on Zenodo's pages lack CORS permission, so they are rewritten to those of its API, which have it. */
const ZENODO_LINK = /^https:\/\/((?:sandbox\.)?zenodo\.org)\/records?\/(\d+)\/files\/([^?#]+)/;

export function parseAddress(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.username || url?.password) {
    const advice = 'Links would pass it on. Use a signed address, or the amrscope command through ssh.';
    throw new DataError(url.host + url.pathname, 'The address holds a login.', advice);
  }
  if (url && ['http:', 'https:', 'blob:'].includes(url.protocol))
    return new URL(url.href.replace(ZENODO_LINK, 'https://$1/api/records/$2/files/$3/content'));
  throw new DataError(address, 'It is not a web address.', 'Give one that starts with https:// or http://.');
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

export const isListed = (url: URL): boolean => url.pathname.includes(LISTED_FILES);

/** For a path on the command's server: the address of the folder above all that it serves. */
export function servedFolderOf(path: string): string | undefined {
  const start = path.indexOf(LISTED_FILES);
  const end = path.indexOf('/', start + LISTED_FILES.length);
  return /^https?:/.test(path) && start >= 0 && end >= 0 ? path.slice(0, end + 1) : undefined;
}

/** The file set's path for a URL: decoded, and without its query. */
export function pathOf(url: URL): string {
  if (url.protocol === 'blob:') return `blob:${url.pathname}`;
  const pathname = isListed(url) ? url.pathname : url.pathname.replace(RECORD_FILE, '$1');
  const path = url.origin + pathname.split('/').map(decoded).join('/');
  return path.endsWith('/') && !isListed(url) ? path + (baseName(path.slice(0, -1)) || 'file') : path;
}

/** The URL of another path on the server of `given`, encoded in the same way. */
export function addressLike(given: URL, path: string): URL {
  // Not every server decodes `+`, `,` and `@`, but S3 takes a bare `+` for a space.
  const reserved = /%2B/i.test(given.pathname) ? /[?#+]/g : /[?#]/g;
  const pathname = encodeURI(path.slice(given.origin.length)).replace(reserved, encodeURIComponent);
  return new URL(given.origin + pathname + (RECORD_FILE.test(given.pathname) ? '/content' : ''));
}
