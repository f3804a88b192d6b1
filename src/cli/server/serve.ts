import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import sirv from 'sirv';
import { messageOf } from '../../io/data-error';
import type { Terminal } from '../terminal/terminal';
import { UsageError } from '../terminal/terminal';
import { CONTENT_SECURITY_POLICY } from './content-security-policy';
import { DataRoute } from './data-route';
import { ServedFiles } from './served-files';
import { defaultThreads } from './threads';

const LOOPBACK = '127.0.0.1';
/** Guards against DNS rebinding: a site can point its own name at loopback, but the browser sends that name as the Host. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

export interface ServeOptions {
  /** The folder of the built page. */
  site: string;
  port?: number;
  threads?: number;
  open: boolean;
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { 'Content-Type': 'text/plain' }).end(`${reason}\n`);
}

function decodedPath(request: IncomingMessage): string {
  try {
    return decodeURIComponent(new URL(request.url ?? '', 'http://localhost').pathname);
  } catch {
    return '';
  }
}

function pageServer(site: string, data: DataRoute | undefined): Server {
  // `dev` looks at the disk for each request, so a rebuild does not leave a stale list of files.
  const sendPage = sirv(site, { dev: true, etag: true });
  // A call to the server carries a formula and a list of bricks in its address.
  return createServer({ maxHeaderSize: 2 ** 18 }, async (request, response) => {
    response.setHeader('Content-Security-Policy', CONTENT_SECURITY_POLICY);
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    if (!LOOPBACK_HOST.test(request.headers.host ?? '')) return refuse(response, 403, 'Use localhost.');
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(response, 405, 'Read only.');
    try {
      if (!(await data?.answer(decodedPath(request), request, response))) sendPage(request, response);
    } catch {
      refuse(response, 500, 'The file cannot be read.');
    }
  });
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    throw new UsageError(`Port ${port} cannot be used (${messageOf(error)}). Choose another with --port.`);
  }
  return (server.address() as AddressInfo).port;
}

async function openBrowser(link: string, terminal: Terminal): Promise<void> {
  const warn = (): void => terminal.warn(['No browser could be started. Open the link yourself.']);
  try {
    const { default: open } = await import('open');
    (await open(link)).once('error', warn);
  } catch {
    warn();
  }
}

export interface Serving {
  server: Server;
  /** The page's address. */
  page: string;
  /** The paths' addresses, relative to the page. */
  sources: string[];
}

/** Resolves once the server listens; it then runs until it is closed. */
export async function startServing(
  paths: readonly string[],
  {
    site,
    port = 0,
    threads = defaultThreads(),
    output,
  }: Pick<ServeOptions, 'site' | 'port' | 'threads'> & { output?: string },
  terminal: Terminal,
): Promise<Serving> {
  const data =
    paths.length > 0
      ? new DataRoute(await ServedFiles.of(paths, terminal, output), paths, threads)
      : undefined;
  if (!existsSync(join(site, 'index.html'))) {
    throw new UsageError(`The page is not built: ${site} has no index.html. Run "npm run build".`);
  }
  const server = pageServer(site, data);
  server.on('close', () => data?.close());
  const page = `http://${LOOPBACK}:${await listen(server, port)}/`;
  return { server, page, sources: data ? paths.map((path) => data.addressOf(path)) : [] };
}

export async function serve(
  paths: readonly string[],
  options: ServeOptions,
  terminal: Terminal,
): Promise<Server> {
  const { server, page, sources } = await startServing(paths, options, terminal);
  const fragment = sources.map((source) => `src=${encodeURIComponent(source)}`).join('&');
  const link = fragment ? `${page}#${fragment}` : page;
  terminal.print([link]);
  terminal.warn(['Serving on this computer only. Press Ctrl+C to stop.']);
  if (options.open) await openBrowser(link, terminal);
  return server;
}
