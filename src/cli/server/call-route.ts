import type { ServerResponse } from 'node:http';
import * as v from 'valibot';
import type { Budget } from '../../bricks/layout';
import type { Progress } from '../../io/progress';
import { MEASUREMENTS, type Measurement } from '../../worker/brick-source';
import { jobErrorOf } from '../../worker/errors';
import type { ArgumentsOf } from '../../worker/methods';
import type { BrickRequest, FieldRequest, PassRequest } from '../../worker/output-bricks';
import type { Job } from '../../worker/protocol';
import type { ReaderPool } from '../../worker/reader-pool';
import { framed, readCall, type ServerMessage } from '../../worker/server-messages';
import { SERVER_LANES } from '../../worker/server-source';
import { deflate } from './disk-reader';
import { DiskReaders } from './threads';

const CALL = v.object({
  visit: v.string(),
  output: v.string(),
  priority: v.number(),
  method: v.picklist(['survey', 'pass', 'bricks', ...MEASUREMENTS]),
  args: v.array(v.unknown()),
});
type Call = v.InferOutput<typeof CALL>;

/** The output on screen, the next of its series, and one that is being filmed. */
const MAX_IDLE_OUTPUTS = 3;
const IDLE_MILLISECONDS = 10 * 60_000;
/** The page takes a long silence for a lost connection. */
const HEARTBEAT_MILLISECONDS = 3000;
/** A smaller part of a batch would read more neighbours than patches of its own. */
const MIN_FAMILIES_OF_A_PART = 8;

interface OpenOutput {
  visit: string;
  opened: ReturnType<DiskReaders['open']>;
  calls: number;
  idleTimer?: NodeJS.Timeout;
}

/** Several threads share a batch, if there are more of them than the page has batches under way. */
async function sendBricks(
  pool: ReaderPool,
  [request, lane]: [BrickRequest, number],
  job: Job,
  response: ServerResponse,
): Promise<void> {
  const { families } = request;
  const threads = Math.ceil(pool.lanes / SERVER_LANES);
  const size = Math.max(MIN_FAMILIES_OF_A_PART, Math.ceil(families.length / threads));
  const parts = Array.from({ length: Math.ceil(families.length / size) }, (_, n) =>
    pool.packedBricks(
      { ...request, families: families.slice(n * size, (n + 1) * size) },
      lane * threads + n,
      job,
    ),
  );
  for (const part of await Promise.all(parts)) response.write(part);
}

async function run(
  pool: ReaderPool,
  { method, args }: Call,
  job: Job,
  response: ServerResponse,
): Promise<unknown> {
  if (method === 'survey') return pool.survey(args[0] as FieldRequest, args[1] as Budget, job);
  if (method === 'pass') return pool.pass(args[0] as PassRequest, job);
  if (method === 'bricks') return sendBricks(pool, args as [BrickRequest, number], job, response);
  const result = await pool.measure(method, args as ArgumentsOf<Measurement>, job);
  return result && 'blob' in result
    ? { ...result, blob: new Uint8Array(await result.blob.arrayBuffer()) }
    : result;
}

/** Builds bricks and measures beside the data, for a page that would otherwise fetch the files. */
export class CallRoute {
  private readonly visits = new Map<string, DiskReaders>();
  /** The one that was used last comes last. */
  private readonly outputs = new Map<string, OpenOutput>();

  /** `pathOf` gives the path of an output that is served, by its address below the served folder. */
  constructor(
    private readonly paths: readonly string[],
    private readonly threads: number,
    private readonly pathOf: (output: string) => string | undefined,
  ) {}

  /** Returns false if the text is not a call on a served output. */
  async answer(text: string, response: ServerResponse): Promise<boolean> {
    const call = parseCall(text);
    const path = call && this.pathOf(call.output);
    if (!call || !path) return false;
    response.writeHead(200, { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' });
    const send = (message: ServerMessage): void => void response.write(framed(message, deflate));
    const closed = new AbortController();
    response.on('close', () => closed.abort());
    let progress: Progress = { phase: 'reading' };
    const onProgress = (now: Progress): void => {
      progress = now;
      if (call.method !== 'bricks') send({ progress });
    };
    const heartbeat = setInterval(() => send({ progress }), HEARTBEAT_MILLISECONDS);
    const job = { signal: closed.signal, priority: call.priority, onProgress };
    try {
      send({ value: await this.withPool(call, path, (pool) => run(pool, call, job, response)) });
    } catch (error) {
      const { code, message } = jobErrorOf(error, call.output);
      send({ code, message });
    } finally {
      clearInterval(heartbeat);
      response.end();
    }
    return true;
  }

  close(): void {
    for (const { idleTimer } of this.outputs.values()) clearTimeout(idleTimer);
    for (const readers of this.visits.values()) readers.close();
  }

  private async withPool<Result>(
    { visit, priority }: Call,
    path: string,
    work: (pool: ReaderPool) => Promise<Result>,
  ): Promise<Result> {
    const key = `${visit} ${path}`;
    const readers = this.visits.get(visit) ?? new DiskReaders(this.paths, this.threads);
    this.visits.set(visit, readers);
    // Other calls may come to wait for the same opening, so none of them can cancel it.
    const opening = { signal: new AbortController().signal, priority, onProgress() {} };
    const output = this.outputs.get(key) ?? { visit, opened: readers.open(path, opening), calls: 0 };
    this.outputs.delete(key);
    this.outputs.set(key, output);
    clearTimeout(output.idleTimer);
    output.calls++;
    let isOpen = false;
    try {
      const { pool } = await output.opened;
      isOpen = true;
      return await work(pool);
    } finally {
      if (--output.calls === 0)
        output.idleTimer = setTimeout(() => this.drop(key), IDLE_MILLISECONDS).unref();
      if (!isOpen) this.drop(key);
      const idle = [...this.outputs].filter(([, { calls }]) => calls === 0);
      for (const [oldKey] of idle.slice(0, -MAX_IDLE_OUTPUTS)) this.drop(oldKey);
    }
  }

  private drop(key: string): void {
    const output = this.outputs.get(key);
    if (!output) return;
    clearTimeout(output.idleTimer);
    this.outputs.delete(key);
    output.opened.then(
      ({ dispose }) => dispose(),
      () => {},
    );
    if ([...this.outputs.values()].some(({ visit }) => visit === output.visit)) return;
    this.visits.get(output.visit)?.close();
    this.visits.delete(output.visit);
  }
}

function parseCall(text: string): Call | undefined {
  try {
    return v.parse(CALL, readCall(text));
  } catch {
    return undefined;
  }
}
