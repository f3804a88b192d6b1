import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { vi } from 'vitest';

/** Debian leaves /usr/sbin off an ordinary user's path. */
export const NGINX = ['nginx', '/usr/sbin/nginx'].find((path) => spawnSync(path, ['-v']).status === 0);

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** The lines that the documentation tells users to write. */
const documented = () =>
  /```nginx\n([^`]*)```/.exec(readFileSync(new URL('../../docs/remote-data.md', import.meta.url), 'utf8'))[1];

/** Serves `folder`/data on loopback under `/data/`, and keeps its own files in `folder`. */
export async function startNginx(folder) {
  const port = await freePort();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path tmp;`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
    http {
      ${temporary.join(' ')}
      log_format sizes '$status $body_bytes_sent'; access_log access.log sizes;
      server { listen 127.0.0.1:${port}; root .; ${documented()} }
    }`,
  );
  const child = spawn(NGINX, ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log'], { stdio: 'inherit' });
  const url = `http://127.0.0.1:${port}/data/`;
  await vi.waitFor(() => fetch(url), { timeout: 10_000 });
  return {
    url,
    /** Each as `[status, bytes]`. */
    answers: () =>
      readFileSync(join(folder, 'access.log'), 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(' ').map(Number)),
    stop: () => child.kill() && once(child, 'exit'),
  };
}
