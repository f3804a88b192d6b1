import { type Reading, readingOf } from '../../bricks/choose-patches';
import type { Budget } from '../../bricks/plan';
import type { Description, Input } from '../../worker/dataset-worker';
import { theViewer } from '../stage/the-viewer';
import type { OpenDataset } from '../store';

const LEAST_BYTES = 2 ** 20;

/** After a lack of memory. It holds for all outputs that were opened together, until they are opened again. */
const lowered = new WeakMap<Input, number>();

/** Chromium alone tells the memory, in GiB and up to a cap. Phones get little, since they end tabs that take more. */
export function budgetFor(dataset: OpenDataset): Budget {
  const { deviceMemory = matchMedia('(pointer: coarse)').matches ? 2 : 8 } = navigator as {
    deviceMemory?: number;
  };
  const bytes = loweredBytes(dataset) ?? Math.min(8, deviceMemory) * 80 * 2 ** 20;
  return { bytes, textureSide: theViewer().painter.textureSide };
}

export function loweredBytes({ worker }: OpenDataset): number | undefined {
  return lowered.get(worker.input);
}

/** Goes to a third of what was too much. False if the budget was as low as it can be. */
export function lowerBudget(dataset: OpenDataset, tooMuch = Number.POSITIVE_INFINITY): boolean {
  const { bytes } = budgetFor(dataset);
  lowered.set(dataset.worker.input, Math.max(LEAST_BYTES, Math.min(bytes, tooMuch) / 3));
  return bytes > LEAST_BYTES;
}

const readings = new WeakMap<Description['patches'], { key: string; reading: Reading }>();

export function readingFor(dataset: OpenDataset): Reading {
  const { patches, choosable } = dataset;
  const budget = budgetFor(dataset);
  const key = JSON.stringify(budget);
  const known = readings.get(patches);
  if (known?.key === key) return known.reading;
  const reading = choosable ? readingOf(choosable.grid, budget, choosable.storesMeans) : {};
  readings.set(patches, { key, reading });
  return reading;
}
