export interface Answer {
  /** 0 when the browser got or shows no answer. */
  status: number;
  /** No whole answer came in time. */
  stalled: boolean;
  body: Uint8Array;
  /** Across origins, most headers are hidden unless the server exposes them. */
  header(name: string): string;
}

export interface Question {
  method?: 'GET' | 'HEAD';
  /** As in the header, after `bytes=`. */
  range?: string;
  /** The most that should come, which sets the time allowed. NaN allows any time. */
  bytes: number;
  /** How often to ask again after no answer. A refusal by CORS looks just like a dropped connection. */
  retries: number;
}

/** Together the pauses last about 13 s, which outlasts a restart of the server or a change of network. */
export const MOST_RETRIES = 7;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 10_000;
const MOST_STALLS = 3;
const BUSY = [408, 429, 500, 502, 503, 504];

/** A synchronous request shows no progress, so a stall can only be told by the time for the whole answer. */
const LEAST_TIMEOUT_MS = 5000;
const SLOWDOWN_ALLOWED = 4;
const LEAST_BYTES_TO_TIME = 2 ** 16;

function pause(milliseconds: number): void {
  // Unlike SharedArrayBuffer itself, this needs no cross-origin isolation.
  const { buffer } = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  Atomics.wait(new Int32Array(buffer), 0, 0, milliseconds);
}

/** `withCredentials` stays off, so no cookie or login goes to another origin. */
function send(url: string, { method = 'GET', range }: Question, timeout: number): Answer {
  const request = new XMLHttpRequest();
  try {
    request.open(method, url, false);
    request.responseType = 'arraybuffer';
    request.timeout = timeout;
    if (range) request.setRequestHeader('Range', `bytes=${range}`);
    request.send();
  } catch (error) {
    const stalled = (error as DOMException).name === 'TimeoutError';
    return { status: 0, stalled, body: new Uint8Array(), header: () => '' };
  }
  // Asking for a hidden header by name would log an error.
  const headers = request.getAllResponseHeaders();
  return {
    status: request.status,
    stalled: false,
    body: new Uint8Array(request.response ?? 0),
    header: (name) => new RegExp(`^${name}: *(.*)`, 'im').exec(headers)?.[1] ?? '',
  };
}

/** One origin, and what has been learnt about it. Works only in a worker, where requests can be synchronous. */
export class WebServer {
  /** Known to send parts of files, with their whole size. That saves a request for each further file. */
  sendsParts = false;
  private bytesPerMillisecond = 2000;

  /** The amrscope command always sends parts, but may read through a whole output before its first answer. */
  constructor(readonly isCommand = false) {}

  /** Asks again, after ever longer pauses, while the server is busy or silent. Returns the last answer. */
  ask(url: string, question: Question): Answer {
    for (let tries = 0, stalls = 0; ; tries++) {
      const expected = question.bytes / this.bytesPerMillisecond;
      const timeout = Math.ceil((LEAST_TIMEOUT_MS + SLOWDOWN_ALLOWED * expected) * 3 ** stalls) || 0;
      const start = performance.now();
      const answer = send(url, question, timeout);
      if (answer.body.length >= LEAST_BYTES_TO_TIME) {
        this.bytesPerMillisecond = answer.body.length / (performance.now() - start + 1);
      }
      const retries = BUSY.includes(answer.status)
        ? MOST_RETRIES
        : answer.status === 0
          ? question.retries
          : 0;
      if (tries >= retries || (answer.stalled && ++stalls === MOST_STALLS)) return answer;
      // Spread out, so that several workers do not all come back at once.
      const backOff = FIRST_PAUSE_MS * 2 ** tries * (0.75 + Math.random() / 2);
      const when = answer.header('retry-after');
      const asked = 1000 * Number(when) || Date.parse(when) - Date.now() || 0;
      pause(Math.min(Math.max(backOff, asked), LONGEST_PAUSE_MS));
    }
  }
}
