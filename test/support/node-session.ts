import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createSession } from '../../src/session/create-session';
import { isSettled } from '../../src/session/state';
import { connectLocally } from '../../src/worker/reader';
import { writePlotfile } from './amrex-writer';
import { nodeFiles } from './files';

/** Writes an AMReX output into `folder`, at that time. */
export function writeOutput(folder, name, time, options) {
  for (const [path, content] of Object.entries(writePlotfile(options))) {
    const file = join(folder, path.replace('plt', name));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, path === 'plt/Header' ? content.replace('\n0.5\n', `\n${time}\n`) : content);
  }
}

/**
 * Real readers on this thread, whose answers the test holds back and lets through in any order. Addresses are paths.
 * `intercept` may answer in a reader's place.
 */
export function heldReaders({
  cores = 1,
  memory = 8,
  intercept = () => undefined,
  isHeld = true,
  filesOf = nodeFiles,
} = {}) {
  const [open, answers, calls] = [new Set(), [], []];
  let underWay = 0;
  const local = connectLocally(({ urls }) => filesOf(urls));
  const connect = (listener) => {
    const reader = local(listener);
    const connection = {
      ...reader,
      crash: listener.onCrash,
      async call(method, header, args) {
        calls.push(method);
        underWay++;
        const real = await reader.call(method, header, args).finally(() => underWay--);
        if (isHeld) await new Promise((deliver) => answers.push(deliver));
        return structuredClone(intercept(method, args, connection) ?? real);
      },
      close: () => open.delete(connection),
    };
    open.add(connection);
    return connection;
  };
  const quiet = async () => {
    do await nextTurn();
    while (underWay > 0);
  };
  return {
    platform: { connect, cores, memory },
    open,
    calls,
    /** Lets one of the waiting answers through. */
    async deliver(choice = 0) {
      await quiet();
      answers.splice(choice % (answers.length || 1), 1)[0]?.();
      await quiet();
    },
    /** Delivers until the session has all that it wants, reading ahead included. */
    async drain(session, choice = 0) {
      for (const end = Date.now() + 120_000; Date.now() < end; ) {
        await this.deliver(choice);
        if (answers.length === 0 && isSettled(session.state) && session.state.jobs.length === 0) return;
      }
      throw new Error(`The session is stuck with ${session.state.jobs.map(({ kind }) => kind)}.`);
    },
  };
}

/** Keeps what it is given. `fits` says whether the GPU has memory for a scene. */
export function standInDisplay(fits = () => true) {
  const display = {
    pixels: [200, 200],
    textureSide: 2048,
    upload: () => nextTurn(),
    setScene: (scene, view) => fits(scene) && Boolean(Object.assign(display, { scene, view })),
    setView: (view) => void Object.assign(display, { view }),
    shownValues: async () => [1, 2, 3],
    idle: async () => {},
    dispose: () => void Object.assign(display, { isDisposed: true }),
  };
  return display;
}

export function nodeSession(options = {}, display = standInDisplay()) {
  const readers = heldReaders(options);
  const session = createSession({ platform: readers.platform, createDisplay: async () => display });
  return { session, readers, display, drain: (choice) => readers.drain(session, choice) };
}
