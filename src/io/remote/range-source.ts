import { withBlockCache } from '../block-cache';
import type { ByteSource } from '../byte-source';
import { DataError } from '../data-error';
import { withReadAhead } from './read-ahead';
import type { HttpResponse, WebServer } from './web-server';
import { MAX_RETRIES, retryAfter, TOO_MANY_REQUESTS } from './web-server';

/** Limits the cost of a retry, which repeats the whole request. */
const MAX_BYTES_PER_REQUEST = 16 * 2 ** 20;

/** Gives NaN where CORS hides the header. */
export function contentRange(response: HttpResponse): { start: number; total: number } {
  const [, start, total] = /(\d+)-\d+\/(\d+|\*)$/.exec(response.header('content-range')) ?? [];
  return { start: Number(start), total: Number(total) };
}

function rateLimitError(name: string, response: HttpResponse): DataError {
  const minutes = Math.ceil(retryAfter(response) / 60_000);
  const advice = `Try again ${minutes > 1 ? `in ${minutes} minutes` : 'later'}, or download the file and drop it here.`;
  return new DataError(
    name,
    'The server is limiting requests (HTTP 429) for longer than amrscope waits.',
    advice,
  );
}

export function interruptedError(name: string, response: HttpResponse): DataError {
  const { status, timedOut } = response;
  if (status === TOO_MANY_REQUESTS) return rateLimitError(name, response);
  const problem = timedOut
    ? 'The server stopped sending it.'
    : status === 0
      ? 'The connection to its server was lost.'
      : `The server answered HTTP ${status} while it was being read.`;
  return new DataError(name, problem, 'Check the connection and the address, then open it again.');
}

/** Compares the validators here, as sending `If-Range` would need CORS permission. */
function isOtherVersion(first: HttpResponse, later: HttpResponse): boolean {
  return ['etag', 'last-modified'].some((name) => {
    const [before, now] = [first, later].map((response) => response.header(name).replace(/^W\//, ''));
    return before !== '' && now !== '' && before !== now;
  });
}

export interface RemoteFile {
  name: string;
  url: string;
  size: number;
  /** The first response for this file, which later ones are compared with. */
  first: HttpResponse;
}

export function rangeSource(server: WebServer, { name, url, size, first }: RemoteFile): ByteSource {
  /** May return fewer bytes than were requested. */
  function fetchRange(offset: number, bytes: number): Uint8Array {
    const response = server.request(url, {
      range: `${offset}-${offset + bytes - 1}`,
      bytes,
      retries: MAX_RETRIES,
    });
    if (![200, 206, 416].includes(response.status)) throw interruptedError(name, response);
    const whole = response.status === 200;
    const { start, total } = contentRange(response);
    const sizeNow = whole ? response.body.length : total || size;
    if (response.status === 416 || sizeNow !== size || isOtherVersion(first, response)) {
      throw new DataError(name, 'It changed on the server after it was opened.', 'Open it again.');
    }
    const part = whole ? response.body.subarray(offset, offset + bytes) : response.body;
    if (part.length === 0 || part.length > bytes || (!whole && start >= 0 && start !== offset)) {
      const advice = 'Download the file and drop it here.';
      throw new DataError(name, 'The server sent other bytes than were asked for.', advice);
    }
    return part;
  }

  function readInto(offset: number, target: Uint8Array): void {
    for (let done = 0; done < target.length; ) {
      const part = fetchRange(offset + done, Math.min(target.length - done, MAX_BYTES_PER_REQUEST));
      target.set(part, done);
      done += part.length;
      server.context.buffers.release(part.buffer);
    }
  }

  const version = first.header('last-modified') + first.header('etag');
  const stamp = version ? `${size} ${version}` : undefined;
  return withBlockCache(withReadAhead({ name, size, stamp, readInto }, server.context), server.context);
}
