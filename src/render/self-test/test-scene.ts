import type { Dataset } from '../../amr/dataset';
import { summarise } from '../../analysis/dataset-summary';
import { buildVolume } from '../../bricks/build/build-volume';
import { spaceOf } from '../../view/camera/camera';
import { completeView } from '../../view/defaults/complete-view';
import type { View } from '../../view/view';
import { FINAL_QUALITY } from '../frame/frame-params';
import { type Frame, fieldLayer, type Scene } from '../frame/scene';
import { GpuMemoryError } from '../gl/webgl';
import type { Renderer } from '../renderer';

const BUDGET_BYTES = 2 ** 27;

/** Makes a final frame, `side` pixels square and with every level, of the field's first view with some changes. */
export type FrameMaker = (side: number, changes?: Partial<View>) => Frame;

/** Builds a field's bricks, and has the renderer hold them in place of the last ones. */
export function holdField(renderer: Renderer, dataset: Dataset, field: string): FrameMaker {
  const budget = { bytes: BUDGET_BYTES, textureSide: renderer.textureSide };
  const { volume, fieldSummary } = buildVolume(dataset, field, budget);
  const space = spaceOf(summarise(dataset));
  const scene: Scene = { space, layers: [fieldLayer(volume, fieldSummary.distribution)] };
  if (!renderer.pool.hold(renderer, scene)) throw new GpuMemoryError();
  const constraints = { space, fieldSummary, levels: dataset.levels.length, aspect: 1 };
  const { view } = completeView({ box: false }, constraints);
  return (side, changes) => ({
    scene,
    space,
    view: { ...view, ...changes },
    width: side,
    height: side,
    ...FINAL_QUALITY,
    smallestCell: 0,
  });
}
