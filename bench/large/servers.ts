import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, connect, createServer as createProxy } from 'node:net';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import sirv from 'sirv';
import { sendFile } from '../../src/cli/server/data-route';

export type Way = 'command' | 'plain' | 'dropped';

export interface Served {
  page: string;
  /** The file's address, relative to the page. */
  source: string;
  /** All that the page has received so far, headers included. */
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
  const tunnel = createProxy((near) => {
    const far = connect(origin.port, '127.0.0.1');
    far.on('data', ({ length }) => {
      bytes += length;
    });
    near.setNoDelay().pipe(far.setNoDelay()).pipe(near);
    for (const [one, other] of [
      [near, far],
      [far, near],
    ])
      one.on('error', () => other.destroy()).on('close', () => other.destroy());
  });
  await once(tunnel.listen(0, '127.0.0.1'), 'listening');
  return {
    page: `http://127.0.0.1:${(tunnel.address() as AddressInfo).port}/`,
    source: origin.source,
    bytes: () => bytes,
    close() {
      origin.close();
      tunnel.close();
    },
  };
}
