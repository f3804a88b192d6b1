import { parentPort } from 'node:worker_threads';
import type { Notice, Outcome, RequestHeader } from '../../worker/protocol';
import { Reader } from '../../worker/reader';
import { filesOnDisk } from './disk-reader';

// The script of each of the command's threads.

export type ToThread = { method: string; header: RequestHeader; args: unknown[] } | { cancel: number };
export type FromThread = { id: number; outcome: Outcome } | { notice: Notice };

const reply = (message: FromThread): void => parentPort?.postMessage(message);
const reader = new Reader(filesOnDisk, (notice) => reply({ notice }));

parentPort?.on('message', async (message: ToThread) => {
  if ('cancel' in message) reader.cancel(message.cancel);
  else
    reply({
      id: message.header.id,
      outcome: await reader.call(message.method, message.header, message.args),
    });
});
