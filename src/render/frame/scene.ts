import type { Distribution } from '../../analysis/distribution';
import { sampleAround } from '../../bricks/cache/surroundings';
import type { ParticleCloud } from '../../bricks/particle-cloud';
import type { FieldBricks, Volume } from '../../bricks/volume';
import { clipBounds, longestSide, type Space } from '../../view/camera/camera';
import { histogram } from '../../view/scale';
import {
  type Adaptation,
  adaptationFor,
  adaptationStrength,
  SURROUNDINGS_RADIUS,
  UNADAPTED,
} from '../../view/transfer/follow-zoom';
import type { Range, View } from '../../view/view';
import type { FrameParams } from './frame-params';
import type { PatchGeometry } from './outline-boxes';

/** A field on the grid. The view's mode says whether it is drawn as a volume, a slice, a column or a surface. */
export interface FieldLayer {
  kind: 'field';
  volume: Volume;
  /** The colour field, with a brick for each of the volume's. */
  color?: FieldBricks;
  /** The whole field's volume in each bin of a range. */
  volumeHistogram(range: Range): number[];
}

export type Layer =
  FieldLayer | { kind: 'particles'; cloud: ParticleCloud } | { kind: 'outlines'; patches: PatchGeometry };

/** What is drawn, whatever the view. */
export interface Scene {
  space: Space;
  layers: readonly Layer[];
}

/** One picture of a scene. */
export interface Frame extends FrameParams {
  scene: Scene;
}

export function layersOf<Kind extends Layer['kind']>(
  { layers }: Scene,
  kind: Kind,
): Extract<Layer, { kind: Kind }>[] {
  return layers.filter((layer): layer is Extract<Layer, { kind: Kind }> => layer.kind === kind);
}

const BINS = 256;

export function fieldLayer(volume: Volume, distribution: Distribution, color?: FieldBricks): FieldLayer {
  // Cached, since every camera move needs the histogram of the same range.
  let last: { key: string; volumes: number[] } | undefined;
  const volumeHistogram = (range: Range): number[] => {
    const key = [range.scale, range.min, range.max, range.threshold].join();
    if (last?.key !== key) last = { key, volumes: histogram(distribution, range, BINS, 'volume', true) };
    return last.volumes;
  };
  return { kind: 'field', volume, color, volumeHistogram };
}

/** The values around the view's centre. */
export function surroundingsIn(
  volume: Volume,
  space: Space,
  view: View,
  field: FieldBricks = volume,
): Distribution {
  const { center, width, maxLevel } = view;
  const radius = Math.min(SURROUNDINGS_RADIUS * width, longestSide(space));
  return sampleAround(volume, field, { center, radius, within: clipBounds(view, space), maxLevel });
}

export function adaptationIn(scene: Scene, view: View): Adaptation {
  const [field] = layersOf(scene, 'field');
  const size = longestSide(scene.space);
  if (!field || adaptationStrength(view, size) === 0) return UNADAPTED;
  return adaptationFor(
    view,
    size,
    field.volumeHistogram(view),
    surroundingsIn(field.volume, scene.space, view),
  );
}
