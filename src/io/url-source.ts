import { withBlockCache } from './block-cache';
import { type ByteSource, memorySource } from './byte-source';
import { DataError } from './data-error';
import { decodeText } from './text';

/** The most that is taken in one piece from a server that cannot send parts. */
export const MAX_DOWNLOAD_BYTES = 2 ** 30;

const FIRST_BYTES = 4096;
/** A synchronous request cannot be cancelled, so only a timeout stops a huge file sent in place of a part. */
const FIRST_BYTES_TIMEOUT_MS = 15_000;

const ALLOW_CORS =
  'Check the address and the connection. The server must allow this page to read it (CORS): it must send ' +
  '"Access-Control-Allow-Origin", and use https if this page does. Or download the file and drop it here.';

/** The server gave no file: `status` is its HTTP status, or 0 when the browser got or shows no answer. */
export class NotServed extends DataError {
  constructor(
    name: string,
    readonly status: number,
    problem = status === 0 ? 'The server did not answer, or refused.' : `The server answered HTTP ${status}.`,
  ) {
    const advice = 'Check the address: the server must send the file itself to anyone, without a login.';
    super(name, problem, status === 0 ? ALLOW_CORS : advice);
  }
}

interface Answer {
  status: number;
  body: Uint8Array;
  /** Across origins, most headers are hidden unless the server exposes them. */
  header(name: string): string;
}

function ask(method: 'GET' | 'HEAD', url: string, range?: string, timeout = 0): Answer {
  const request = new XMLHttpRequest();
  try {
    request.open(method, url, false);
    request.responseType = 'arraybuffer';
    request.timeout = timeout;
    if (range) request.setRequestHeader('Range', `bytes=${range}`);
    request.send();
  } catch {
    return { status: 0, body: new Uint8Array(), header: () => '' };
  }
  // Asking for a hidden header by name would log an error.
  const headers = request.getAllResponseHeaders();
  return {
    status: request.status,
    body: new Uint8Array(request.response ?? 0),
    header: (name) => new RegExp(`^${name}: *(.*)`, 'im').exec(headers)?.[1] ?? '',
  };
}

/** NaN when the server does not say. With a range, browsers ask for the file uncompressed. */
function announcedSize(url: string): number {
  let answer = ask('HEAD', url, '0-');
  if (answer.status === 0) answer = ask('HEAD', url);
  const found = answer.status === 200 || answer.status === 206;
  return found ? Number.parseInt(answer.header('content-length'), 10) : Number.NaN;
}

const totalSize = (answer: Answer): number => Number(/\/(\d+)$/.exec(answer.header('content-range'))?.[1]);

function tooLarge(name: string): DataError {
  return new DataError(
    name,
    `It is larger than ${MAX_DOWNLOAD_BYTES / 2 ** 30} GiB, the limit for a server that sends only whole files.`,
    'The server must allow "Range" requests, without compression. Or download the file and drop it here.',
  );
}

/** Some servers answer every unknown address with their home or login page. */
function refuseWebPage(name: string, answer: Answer): void {
  const start = decodeText(answer.body.subarray(0, 256));
  if (/^\s*<(!doctype html|html)/i.test(start)) {
    throw new NotServed(name, 404, 'The server sent a web page in place of the file.');
  }
}

function wholeSource(name: string, answer: Answer): ByteSource {
  if (answer.status !== 200) throw new NotServed(name, answer.status);
  if (answer.body.length > MAX_DOWNLOAD_BYTES) throw tooLarge(name);
  refuseWebPage(name, answer);
  return memorySource(name, answer.body);
}

function rangeSource(name: string, url: string, size: number): ByteSource {
  return withBlockCache({
    name,
    size,
    readInto(offset, target) {
      // Servers may send less than was asked for.
      for (let done = 0; done < target.length; ) {
        const answer = ask('GET', url, `${offset + done}-${offset + target.length - 1}`);
        if (![200, 206, 416].includes(answer.status)) throw new NotServed(name, answer.status);
        const whole = answer.status === 200;
        const part = whole ? answer.body.subarray(offset + done, offset + target.length) : answer.body;
        const sizeNow = whole ? answer.body.length : totalSize(answer) || size;
        if (answer.status === 416 || sizeNow !== size || !part.length || part.length > target.length - done) {
          throw new DataError(name, 'It changed on the server after it was opened.', 'Open it again.');
        }
        target.set(part, done);
        done += part.length;
      }
    },
  });
}

/**
 * Works only in a worker, where requests can be synchronous. `rangeOrigins` collects the servers that are
 * known to send parts, which saves a request for each further file.
 */
export function urlSource(name: string, url: string, rangeOrigins: Set<string>): ByteSource {
  const { origin, protocol } = new URL(url);
  const announced = protocol === 'blob:' || rangeOrigins.has(origin) ? Number.NaN : announcedSize(url);
  const huge = announced > MAX_DOWNLOAD_BYTES;
  const first = ask('GET', url, `0-${FIRST_BYTES - 1}`, huge ? FIRST_BYTES_TIMEOUT_MS : 0);
  if (first.status === 206 && /^(identity)?$/.test(first.header('content-encoding'))) {
    refuseWebPage(name, first);
    const total = totalSize(first);
    if (total && protocol !== 'blob:') rangeOrigins.add(origin);
    const size = total || announced;
    if (size === first.body.length) return memorySource(name, first.body);
    if (size > first.body.length) return rangeSource(name, url, size);
  }
  // What is left to try again: a part that is compressed, of unknown whole, refused, or of an empty file.
  if (![0, 206, 416].includes(first.status)) return wholeSource(name, first);
  if (huge) throw tooLarge(name);
  return wholeSource(name, ask('GET', url));
}

/** The names in a folder that the amrscope command serves, or none. */
export function askListing(url: string): string[] {
  const answer = ask('GET', url);
  try {
    const names: unknown = answer.status === 200 ? JSON.parse(decodeText(answer.body)) : [];
    return Array.isArray(names) ? names.filter((name) => typeof name === 'string') : [];
  } catch {
    return [];
  }
}
