import { randomBytes, timingSafeEqual } from 'node:crypto';
import { statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { resolve, sep } from 'node:path';
import { LISTED_FILES } from '../io/addresses';
import { sendFile } from './send-file';
import type { ServedFiles } from './served-files';

/** Gives the served files their web addresses, and answers requests for them. */
export class DataRoute {
  /** Other users of a shared computer reach loopback too, but they cannot guess this. */
  private readonly prefix = `${LISTED_FILES}${randomBytes(12).toString('hex')}/`;
  private readonly root: string;

  constructor(private readonly files: ServedFiles) {
    this.root = files.commonFolder();
  }

  /** Relative to the page, so that the link also works through a tunnel with another port. */
  addressOf(given: string): string {
    const path = resolve(given).split(sep).join('/') + (statSync(given).isDirectory() ? '/' : '');
    return this.prefix.slice(1) + path.slice(this.root.length).split('/').map(encodeURIComponent).join('/');
  }

  /** Returns false when `pathname`, which is decoded, names nothing that is served. */
  async answer(pathname: string, request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    if (!this.hasKey(pathname)) return false;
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
