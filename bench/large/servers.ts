import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import sirv from 'sirv';
import { sendFile } from '../../src/cli/server/data-route';
import { LISTED_FILES } from '../../src/io/remote/addresses';

export type Way = 'command' | 'plain' | 'dropped';

export interface Served {
  page: string;
  /** The file's address, relative to the page. */
  source: string;
  /** What the page has received so far of the file, or of what was made from it. */
  bytes(): number;
  close(): void;
}

type Origin = Pick<Served, 'source' | 'close'> & { port: number };

/** `amrscope FILE` of a built checkout, with an empty cache folder. */
async function commandServer(checkout: string, path: string, cache: string): Promise<Origin> {
  const command = spawn(process.execPath, [join(checkout, 'dist-cli/amrscope.js'), path, '--no-open'], {
    env: { ...process.env, AMRSCOPE_CACHE: cache },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [line] = await once(createInterface(command.stdout), 'line');
  const { port, hash } = new URL(line);
  return {
    port: Number(port),
    source: decodeURIComponent(hash.replace('#src=', '')),
    close: () => void command.kill(),
  };
}

/** A web server that knows only byte ranges. */
async function plainServer(checkout: string, path: string): Promise<Origin> {
  const site = sirv(join(checkout, 'dist'), { dev: true });
  const server = createServer((request, response) => {
    if (decodeURIComponent(request.url ?? '') !== `/${basename(path)}`) site(request, response);
    else sendFile(path, request, response).catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return { port, source: basename(path), close: () => server.close().closeAllConnections() };
}

/** Serves a checkout's page and the file, through a tunnel that counts the bytes. */
export async function serveCounted(way: Way, checkout: string, path: string, cache: string): Promise<Served> {
  const origin =
    way === 'command' ? await commandServer(checkout, path, cache) : await plainServer(checkout, path);
  let bytes = 0;
  const tunnel = createServer((request, response) => {
    const { method, url: path, headers } = request;
    const far = forward({ host: '127.0.0.1', port: origin.port, method, path, headers }, (answer) => {
      // The page's own scripts are the same for every file.
      if (path?.startsWith(LISTED_FILES) || path === `/${origin.source}`)
        answer.on('data', ({ length }) => {
          bytes += length;
        });
      answer
        .on('error', () => response.destroy())
        .pipe(response.writeHead(answer.statusCode ?? 502, answer.headers));
    });
    far.on('error', () => response.destroy()).end();
    response.on('close', () => response.writableFinished || far.destroy());
  });
  await once(tunnel.listen(0, '127.0.0.1'), 'listening');
  return {
    page: `http://127.0.0.1:${(tunnel.address() as AddressInfo).port}/`,
    source: origin.source,
    bytes: () => bytes,
    close() {
      origin.close();
      tunnel.close().closeAllConnections();
    },
  };
}
