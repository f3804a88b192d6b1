import { expose, type TransferHandler, transferHandlers } from 'comlink';

// Comlink closes a callback's port only once the worker has collected its end, and a stopped worker never does.
// The open port would keep the callback alive, and with it the files or the volume that it was made for.

let opened: MessagePort[] | undefined;

transferHandlers.set('proxy', {
  ...(transferHandlers.get('proxy') as TransferHandler<unknown, unknown>),
  serialize(callback) {
    const { port1, port2 } = new MessageChannel();
    expose(callback, port1);
    opened?.push(port1);
    return [port2, [port2]];
  },
});

/** As `new Promise(ask)`. The callbacks that `ask` hands to a worker last until it is settled. */
export function closingCallbacks<Answer>(
  ask: ConstructorParameters<typeof Promise<Answer>>[0],
): Promise<Answer> {
  const ports: MessagePort[] = [];
  opened = ports;
  const answer = new Promise(ask);
  opened = undefined;
  return answer.finally(() => {
    for (const port of ports) port.close();
  });
}
