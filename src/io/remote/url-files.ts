import type { ByteSource } from '../byte-source';
import { DataError } from '../data-error';
import { type FileSet, filesBelow, memoizeOpen } from '../file-set';
import { baseName } from '../paths';
import type { ReadContext } from '../read-context';
import { addressLike, isListed, LISTED_FILES, parseAddress, pathOf } from './addresses';
import { downloadIfSentWhole, fetchListing, NotServedError, urlSource } from './url-source';
import { WebServer } from './web-server';

/**
 * Statuses that mean "absent" when a reader probes for an optional file. Object stores respond with 400, 401 or
 * 403, and many servers omit the CORS header from a 404, which the browser then reports as 0.
 */
const NO_SUCH_SIBLING = [0, 400, 401, 403, 404, 410];

function remoteFiles(
  urls: readonly string[],
  context: ReadContext,
): { downloadWholeFiles(): Promise<void>; fileSet(): FileSet } {
  const downloaded = new Map<string, ByteSource | DataError>();
  const given = new Map<string, string>();
  const serverUrls: URL[] = [];
  const servers = new Map<string, WebServer>();
  const listings = new Map<string, string[]>();
  for (const address of new Set(urls)) {
    const url = parseAddress(address);
    let path = pathOf(url);
    // Addresses can differ in their query alone.
    for (let copy = 2; given.has(path); copy++) path = `${pathOf(url)} (${copy})`;
    given.set(path, url.href);
    if (url.protocol !== 'blob:') serverUrls.push(url);
  }

  /** Undefined unless the path is on one of the servers that the user named. */
  function addressOf(path: string): URL | undefined {
    const url = serverUrls.find(({ origin }) => path.startsWith(`${origin}/`));
    return url && addressLike(url, path);
  }

  function serverOf(url: string): WebServer {
    const { protocol, host } = new URL(url);
    const server = servers.get(protocol + host) ?? new WebServer(context, url.includes(LISTED_FILES));
    servers.set(protocol + host, server);
    return server;
  }

  async function downloadWholeFiles(): Promise<void> {
    const skippedServers = new Set<WebServer>();
    for (const [path, url] of given) {
      const server = serverOf(url);
      if (url.startsWith('blob:') || server.isCommand || skippedServers.has(server)) continue;
      const outcome = await downloadIfSentWhole(baseName(path), url, server).catch((error: unknown) => {
        if (error instanceof DataError) return error;
        throw error;
      });
      if (outcome) downloaded.set(path, outcome);
      else skippedServers.add(server);
    }
  }

  function open(path: string): ByteSource | undefined {
    const whole = downloaded.get(path);
    if (whole instanceof DataError) throw whole;
    if (whole) return whole;
    const url = given.get(path) ?? addressOf(path)?.href;
    if (!url || path.endsWith('/')) return undefined;
    try {
      return urlSource(baseName(path), url, serverOf(url));
    } catch (error) {
      const absent = error instanceof NotServedError && NO_SUCH_SIBLING.includes(error.status);
      if (absent && !given.has(path)) return undefined;
      throw error;
    }
  }

  function list(folder: string): string[] {
    const url = addressOf(folder);
    const names =
      listings.get(folder) ?? (url && isListed(url) ? fetchListing(url.href, serverOf(url.href)) : []);
    listings.set(folder, names);
    return [...names];
  }

  function expand(path: string): string[] {
    const found = path.endsWith('/') ? filesBelow(list, path) : [path];
    if (found.length > 0) return found;
    const advice = 'Run the amrscope command again, and use the new link that it prints.';
    throw new DataError(baseName(path.slice(0, -1)), 'The folder is no longer served.', advice);
  }

  const fileSet = (): FileSet => ({
    context,
    chosen: [...given.keys()].flatMap(expand),
    open: memoizeOpen(open),
    list,
    isRemote: serverUrls.length > 0,
  });
  return { downloadWholeFiles, fileSet };
}

/** Files on web servers, for a worker only. A path is the address, decoded and without its query. */
export const urlFiles = (urls: readonly string[], context: ReadContext): FileSet =>
  remoteFiles(urls, context).fileSet();

/** Like `urlFiles`, but first downloads the named files whose server ignores `Range`, aborting at the size limit. */
export async function openUrlFiles(urls: readonly string[], context: ReadContext): Promise<FileSet> {
  const remote = remoteFiles(urls, context);
  await remote.downloadWholeFiles();
  return remote.fileSet();
}
