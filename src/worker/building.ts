import { transfer } from 'comlink';
import { withPatches } from '../amr/chosen-patches';
import { buffersOfAtlas } from '../bricks/atlas';
import { type BuiltField, buildVolume, type OnProgress } from '../bricks/build-volume';
import { type BuiltLayer, buildColorLayer, type Layout } from '../bricks/color-layer';
import { buffersOfShare, type FilledShare } from '../bricks/filled-share';
import { type Budget, planBricks } from '../bricks/plan';
import { readShare } from '../bricks/read-share';
import { type Share, shareCount } from '../bricks/shares';
import { buffersOf } from '../bricks/volume';
import { budgeted } from './budgeted';
import { withDataset } from './open-dataset';
import { throttled } from './throttled';

const MILLISECONDS_BETWEEN_PAUSES = 80;

let timesCancelled = 0;

/** From a field to bricks: at once, or from the shares that several workers have read. */
export const building = {
  shareCount(field: string, budget: Budget, workers: number): number {
    return withDataset((whole) => {
      const dataset = withPatches(budgeted(whole, field, budget), budget.patches);
      return shareCount(dataset, planBricks(dataset, budget), workers);
    });
  },

  /** Pauses often, so that the worker answers the pointer meanwhile, and hears of `cancel`. */
  async readShare(field: string, budget: Budget, share: Share, onProgress: OnProgress): Promise<FilledShare> {
    const report = throttled(onProgress);
    const reading = withDataset((whole) => {
      const dataset = withPatches(budgeted(whole, field, budget, report), budget.patches);
      return readShare(dataset, field, planBricks(dataset, budget), share);
    });
    for (const before = timesCancelled; before === timesCancelled; ) {
      for (const pause = Date.now() + MILLISECONDS_BETWEEN_PAUSES; Date.now() < pause; ) {
        const step = withDataset(() => reading.next());
        if (step.done) return transfer(step.value, buffersOfShare(step.value));
        report(`Reading ${field}`, step.value);
      }
      await new Promise((resolve) => setTimeout(resolve));
    }
    throw new Error('Reading was cancelled.');
  },

  cancel(): void {
    timesCancelled++;
  },

  build(field: string, budget: Budget, onProgress: OnProgress, shares?: FilledShare[]): BuiltField {
    const report = throttled(onProgress);
    const built = withDataset((dataset) =>
      buildVolume(budgeted(dataset, field, budget, report), field, budget, report, shares),
    );
    return transfer(built, buffersOf(built.volume));
  },

  buildColor(field: string, layout: Layout, onProgress: OnProgress, shares?: FilledShare[]): BuiltLayer {
    const report = throttled(onProgress);
    const built = withDataset((dataset) =>
      buildColorLayer(budgeted(dataset, field, layout.budget, report), field, layout, report, shares),
    );
    return transfer(built, buffersOfAtlas(built.layer.values));
  },
};
