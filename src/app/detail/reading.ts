import { type Reading, readingOf } from '../../bricks/choose-patches';
import type { Budget } from '../../bricks/plan';
import type { Description } from '../../worker/dataset-worker';
import { theViewer } from '../stage/the-viewer';

/** Chromium alone tells the memory, in GiB and up to a cap. Phones get little, since they end tabs that take more. */
export function fullBudget(): Budget {
  const { deviceMemory = matchMedia('(pointer: coarse)').matches ? 2 : 8 } = navigator as {
    deviceMemory?: number;
  };
  return { bytes: Math.min(8, deviceMemory) * 80 * 2 ** 20, textureSide: theViewer().textureSide };
}

const readings = new WeakMap<Description['patches'], Reading>();

export function readingFor({ patches, choosable }: Description): Reading {
  const reading =
    readings.get(patches) ??
    (choosable ? readingOf(choosable.grid, fullBudget(), choosable.storesMeans) : {});
  readings.set(patches, reading);
  return reading;
}
