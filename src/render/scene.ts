import type { Distribution } from '../amr/distribution';
import { sampleAround } from '../bricks/surroundings';
import type { Layer, Volume } from '../bricks/volume';
import { clipBounds, longestSide, type Space } from '../view/camera';
import { type Adaptation, adaptationFor, SURROUNDINGS, UNADAPTED, zoomShare } from '../view/follow-zoom';
import { histogram } from '../view/histogram';
import type { View } from '../view/view';
import type { Patches } from './outline-boxes';

export interface Scene {
  volume: Volume;
  /** The colour field, in the volume's slots. */
  color?: Layer;
  distribution: Distribution;
  space: Space;
  patches: Patches;
}

const BINS = 256;
const wholeHistograms = new WeakMap<Distribution, { range: string; volumes: number[] }>();

/** The values around the view's centre. */
export function surroundingsIn({ volume, space }: Scene, view: View, layer: Layer = volume): Distribution {
  const { center, width, maxLevel } = view;
  const radius = Math.min(SURROUNDINGS * width, longestSide(space));
  return sampleAround(volume, layer, { center, radius, within: clipBounds(view, space), maxLevel });
}

export function adaptationIn(scene: Scene, view: View): Adaptation {
  const size = longestSide(scene.space);
  if (zoomShare(view, size) === 0) return UNADAPTED;
  const range = [view.scale, view.min, view.max, view.threshold].join();
  let whole = wholeHistograms.get(scene.distribution);
  if (whole?.range !== range)
    whole = { range, volumes: histogram(scene.distribution, view, BINS, 'volume', true) };
  wholeHistograms.set(scene.distribution, whole);
  return adaptationFor(view, size, whole.volumes, surroundingsIn(scene, view));
}
