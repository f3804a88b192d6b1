const PHASE_TEXTS = {
  opening: 'Opening',
  sizing: 'Measuring',
  unpacking: 'Unpacking',
  reading: 'Reading',
  averaging: 'Averaging',
  preparing: 'Preparing',
  drawing: 'Drawing',
  compressing: 'Compressing',
  writing: 'Writing',
  packing: 'Packing',
};

export interface Progress {
  phase: keyof typeof PHASE_TEXTS;
  /** A file or a field. */
  subject?: string;
  /** How much of this phase is done, from 0 to 1, if known. */
  fraction?: number;
}

export type OnProgress = (progress: Progress) => void;

export function progressText({ phase, subject }: Progress): string {
  return subject ? `${PHASE_TEXTS[phase]} ${subject}` : PHASE_TEXTS[phase];
}

/** Long synchronous work that yields between its steps, so that a worker can pause it for other requests. */
export type Steps<Result> = Generator<Progress, Result>;

/** Runs all steps at once. */
export function finish<Result>(steps: Steps<Result>, onProgress?: OnProgress): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    onProgress?.(step.value);
  }
}

/** The steps of work that is done already. */
export function* noSteps<Result>(result: Result): Steps<Result> {
  yield* [];
  return result;
}
