import { randomBytes, timingSafeEqual } from 'node:crypto';
import { statSync } from 'node:fs';
import { constants, open } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { LISTED_FILES } from '../../io/remote/addresses';
import { CALL_PARAMETER } from '../../worker/server-messages';
import { CallRoute } from './call-route';
import type { ServedFiles } from './served-files';

/** Gives the served files their web addresses, and answers requests for them. */
export class DataRoute {
  /** A secret prefix, since other users of a shared computer can reach loopback too. */
  private readonly prefix = `${LISTED_FILES}${randomBytes(12).toString('hex')}/`;
  private readonly root: string;
  private readonly calls: CallRoute;

  constructor(
    private readonly files: ServedFiles,
    paths: readonly string[],
    threads: number,
  ) {
    this.root = files.commonFolder();
    this.calls = new CallRoute(paths, threads, (output) =>
      files.isOutput(this.root + output) ? this.root + output : undefined,
    );
  }

  close(): void {
    this.calls.close();
  }

  /** Relative to the page, so that the link also works through a tunnel with another port. */
  addressOf(given: string): string {
    const path = resolve(given).split(sep).join('/') + (statSync(given).isDirectory() ? '/' : '');
    return this.prefix.slice(1) + path.slice(this.root.length).split('/').map(encodeURIComponent).join('/');
  }

  /** Returns false when `pathname`, which is decoded, names nothing that is served. */
  async answer(pathname: string, request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    if (!this.hasKey(pathname)) return false;
    const call = new URL(request.url ?? '', 'http://localhost').searchParams.get(CALL_PARAMETER);
    if (call !== null && pathname === this.prefix)
      return request.method === 'GET' && this.calls.answer(call, response);
    const path = this.root + pathname.slice(this.prefix.length);
    if (path.endsWith('/')) {
      const names = await this.files.list(path);
      if (names.length === 0) return false;
      response.writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' });
      response.end(JSON.stringify(names));
      return true;
    }
    const real = await this.files.realPathOf(path);
    if (!real) return false;
    await sendFile(real, request, response);
    return true;
  }

  private hasKey(pathname: string): boolean {
    const [given, wanted] = [pathname.slice(0, this.prefix.length), this.prefix].map((text) =>
      Buffer.from(text),
    );
    return given.length === wanted.length && timingSafeEqual(given, wanted);
  }
}

/** Undefined unless the header is one well-formed range; HTTP then allows sending the whole file. */
function parseRange(header: string | undefined, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size - 1 } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: last ? Math.min(Number(last), size - 1) : size - 1 };
}

/** Sends the bytes at a real path as they are. A static server would guess a type and an encoding from the name. */
export async function sendFile(
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW);
  try {
    const { size, mtimeMs, ino } = await file.stat();
    const range = parseRange(request.headers.range, size);
    const { start, end } = range ?? { start: 0, end: size - 1 };
    if (range && start >= size) {
      response.writeHead(416, { 'Content-Range': `bytes */${size}` }).end();
      return;
    }
    response.writeHead(range ? 206 : 200, {
      'Accept-Ranges': 'bytes',
      'Cache-Control': 'no-store',
      'Content-Type': 'application/octet-stream',
      ETag: `"${ino}-${size}-${mtimeMs}"`,
      'Content-Length': end - start + 1,
      ...(range && { 'Content-Range': `bytes ${start}-${end}/${size}` }),
    });
    if (request.method === 'HEAD' || size === 0) response.end();
    else await pipeline(file.createReadStream({ start, end, highWaterMark: 2 ** 20 }), response);
  } finally {
    await file.close();
  }
}
