/**
 * Gives a function that runs jobs one at a time. Of those that arrive meanwhile only the newest is kept, so a
 * slow worker gets no queue. It resolves once none is left. Jobs handle their own failures.
 */
export function newestOnly(): (job: () => Promise<void>) => Promise<void> {
  let next: (() => Promise<void>) | undefined;
  let running: Promise<void> | undefined;
  async function drain(): Promise<void> {
    try {
      await Promise.resolve();
      for (let job = next; job; job = next) {
        next = undefined;
        await job();
      }
    } finally {
      running = undefined;
    }
  }
  return (job) => {
    next = job;
    running ??= drain();
    return running;
  };
}
