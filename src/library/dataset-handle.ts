import type { Dataset } from './api';
import { AmrscopeError, badArgument } from './error';
import { Lifetime } from './lifetime';
import type { Facts, Outcome, Query } from './session';

export interface Channel {
  open(): Promise<Outcome<Facts>>;
  ask(query: Query, values: unknown[]): Promise<Outcome<unknown>>;
  close(): void;
}

/** Opens a session, wherever it runs, and gives it the library's face. */
export async function datasetHandle(channel: Channel, lifetime = new Lifetime()): Promise<Dataset> {
  async function settled<Value>(call: () => Promise<Outcome<Value>>): Promise<Value> {
    // A session never throws; only the message to its worker can.
    const outcome = await lifetime.run(() => call().catch((error: Error) => badArgument(error.message)));
    if ('value' in outcome) return outcome.value;
    throw new AmrscopeError(outcome.code, outcome.message);
  }
  const asking =
    <Answer>(query: Query) =>
    (...values: unknown[]): Promise<Answer> =>
      settled(() => channel.ask(query, values)) as Promise<Answer>;

  const facts = await settled(channel.open).catch((error: unknown) => {
    channel.close();
    throw error;
  });
  return {
    ...facts,
    patches: asking('patches'),
    readPatch: asking('readPatch'),
    probe: asking('probe'),
    statistics: asking('statistics'),
    close() {
      lifetime.end(new AmrscopeError('closed', `${facts.name} is closed.`));
      channel.close();
    },
  };
}
