// Of an error, only the name and the message cross from a worker to the page.

const named = (name: string, message: string): Error => Object.assign(new Error(message), { name });

/** `messageerror` is an answer that the page could not take, and would otherwise wait for. */
export function onCrash(worker: Worker, subject: string, react: (error: Error) => void): void {
  const advice = 'Check the connection to this site, close other tabs, and try again.';
  for (const type of ['error', 'messageerror'])
    worker.addEventListener(type, () =>
      react(named('CrashError', `${subject} stopped or could not start. ${advice}`)),
    );
}

export const isCrash = (error: unknown): boolean => (error as Error | undefined)?.name === 'CrashError';

export const memoryError = (file: string): Error =>
  named(
    'MemoryError',
    `${file}: The browser ran out of memory while reading it. Close other tabs and try again.`,
  );

/** Each engine has its own words. Firefox throws a bare string. */
const NO_MEMORY =
  /out of memory|allocation failed|allocation size overflow|(could not|cannot) allocate|\(OOM\)/i;

export function lacksMemory(error: unknown): boolean {
  if (!(error instanceof Error)) return NO_MEMORY.test(String(error));
  // Other errors may quote a file's own text.
  const isEngines = ['RangeError', 'InternalError', 'RuntimeError', 'DataCloneError'].includes(error.name);
  return error.name === 'MemoryError' || (isEngines && NO_MEMORY.test(error.message));
}
