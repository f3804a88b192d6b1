import { isWorthAStep } from '../../../view/history';
import type { View } from '../../../view/view';
import { replaceView } from '../../change-view';
import { showField } from '../../opening/show-field';
import { tasksSettled } from '../../opening/task';
import { useParticles } from '../../particles/particle-store';
import { outputName } from '../../series/outputs';
import { updateStep } from '../../series/series-store';
import { showOutput } from '../../series/stepping';
import { type Shown, useStore } from '../../store';
import { shownNow } from '../figure/draw-figure';

/** The page may change a view as it reads on, or a script may. Past this many tries something keeps doing so. */
const MOST_TRIES = 5;

function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    if (signal.aborted) giveUp();
    signal.addEventListener('abort', giveUp);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}

async function goToOutput(output: string, field: string | undefined): Promise<void> {
  const failure = await showOutput(output);
  if (failure) throw new Error(failure);
  const { dataset, view } = shownNow();
  if (field === undefined || view.field === field) return;
  const lack = `${output}: It has no field "${field}".`;
  updateStep(dataset.path, { failure: lack });
  throw new Error(`${lack} Choose another field, or film without this output.`);
}

async function showAndRead(wanted: Partial<View>, output: string | undefined): Promise<View> {
  if (output && output !== outputName(shownNow().dataset)) await goToOutput(output, wanted.field);
  if (wanted.field && wanted.field !== shownNow().view.field) {
    const failure = await showField(wanted.field, wanted, true);
    if (failure) throw new Error(failure);
  }
  replaceView(() => wanted);
  const { view } = shownNow();
  await tasksSettled();
  return view;
}

/** Shows a view, and waits for all that it needs. What the page would only report and go on without is a failure. */
export async function stage(wanted: Partial<View>, signal: AbortSignal, output?: string): Promise<Shown> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    signal.throwIfAborted();
    const asked = await unlessAborted(showAndRead(wanted, output), signal);
    const failure = useStore.getState().error ?? useParticles.getState().failure;
    if (failure) throw new Error(failure);
    if (!isWorthAStep(asked, shownNow().view)) return shownNow();
  }
  throw new Error('Something kept changing the view while it was filmed.');
}

/** Goes back, whatever state a failure has left. */
export async function returnTo({ view, dataset }: Shown): Promise<void> {
  await showOutput(outputName(dataset));
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    await showAndRead(view, undefined);
    if (!isWorthAStep(view, shownNow().view)) return;
  }
}
