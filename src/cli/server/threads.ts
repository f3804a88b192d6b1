import { existsSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { SMALL_WASM_FLAG } from '../../io/node-address-space';
import type { DatasetDescription } from '../../worker/methods';
import type { Connect, Job, Outcome } from '../../worker/protocol';
import { connectLocally } from '../../worker/reader';
import { ReaderClient } from '../../worker/reader-client';
import { ReaderPool, readersFor } from '../../worker/reader-pool';
import { filesOnDisk } from './disk-reader';
import type { FromThread, ToThread } from './reader-thread';

/** The build puts it beside this file. */
const SCRIPT = join(dirname(fileURLToPath(import.meta.url)), 'reader-thread.js');
const BYTES_FOR_A_THREAD = 2 ** 30;

/** One for each core that the process may use, as far as the memory goes. */
export function defaultThreads(): number {
  // Under `ulimit -v`, each thread's reserved addresses count.
  if (process.execArgv.includes(SMALL_WASM_FLAG)) return 1;
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / BYTES_FOR_A_THREAD)));
}

const connectToThread: Connect = ({ onNotice, onCrash }) => {
  const worker = new Worker(SCRIPT);
  const waiting = new Map<number, (outcome: Outcome) => void>();
  const post = (message: ToThread): void => worker.postMessage(message);
  worker.on('error', onCrash).on('message', (message: FromThread) => {
    if ('notice' in message) return onNotice(message.notice);
    waiting.get(message.id)?.(message.outcome);
    waiting.delete(message.id);
  });
  return {
    call: (method, header, args) =>
      new Promise((resolve) => {
        waiting.set(header.id, resolve);
        post({ method, header, args });
      }),
    cancel: (id) => post({ cancel: id }),
    close: () => void worker.terminate(),
  };
};

/** The readers of one selection of paths. One that is given back has searched them, and serves the next output. */
export class DiskReaders {
  private readonly all = new Set<ReaderClient>();
  private readonly spare: ReaderClient[] = [];

  constructor(
    private readonly paths: readonly string[],
    private readonly threads: number,
  ) {}

  /** Disposing of the pool gives its readers back. */
  async open(
    output: string,
    job: Job,
  ): Promise<{ pool: ReaderPool; description: DatasetDescription; dispose(): void }> {
    const first = this.take();
    const giveBack = (reader: ReaderClient): void => {
      reader.cancelAll();
      this.spare.push(reader);
    };
    const description = await first.request('open', [], { ...job, output }).catch((error: unknown) => {
      giveBack(first);
      throw error;
    });
    const pool = new ReaderPool({
      output,
      name: description.summary.name,
      cells: description.summary.leafCells,
      size: readersFor(description, this.threads),
      first,
      startReader: () => this.take(),
      stopReader: giveBack,
    });
    const dispose = (): void => {
      pool.dispose();
      giveBack(first);
    };
    return { pool, description, dispose };
  }

  close(): void {
    for (const reader of this.all) reader.close();
  }

  private take(): ReaderClient {
    // Run from its sources, the command has no script for threads.
    const connect = existsSync(SCRIPT) ? connectToThread : connectLocally(filesOnDisk);
    const reader =
      this.spare.pop() ??
      new ReaderClient({ connect, input: { paths: [...this.paths] }, name: this.paths[0] });
    this.all.add(reader);
    return reader;
  }
}
