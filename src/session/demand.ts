import { mappedBounds } from '../amr/geometry/coordinate-mapping';
import type { Bounds } from '../amr/geometry/coordinates';
import { type Vec3, vec3 } from '../amr/vec3';
import type { Brick, ValueRange } from '../bricks/brick';
import type { Demand } from '../bricks/cache/choose-bricks';
import { occlusionTest } from '../bricks/cache/occlusion';
import { decode } from '../bricks/encoding';
import { VIEW_SHARE } from '../bricks/layout';
import type { Volume } from '../bricks/volume';
import {
  basisOf,
  clipBounds,
  EYE_DISTANCE,
  hasPerspective,
  longestSide,
  type Space,
  showsSlice,
} from '../view/camera/camera';
import { screenSpaceMetric } from '../view/camera/screen-space-metric';
import { extinctionBounds } from '../view/transfer/extinction-bounds';
import { adaptationStrength } from '../view/transfer/follow-zoom';
import type { View } from '../view/view';
import type { FieldStream } from './field-stream';

// Which bricks a view needs.

/** A volume on screen refines cells that are this many pixels wide. All other pictures refine those above one pixel. */
const VOLUME_PIXELS = 1.25;
/** As in `selectBricks`: a hidden level cannot stand in for a finer one. */
const HIDDEN_LEVEL_GAIN = 2 ** 5;

export interface Picture {
  view: View;
  space: Space;
  pixels: [width: number, height: number];
  /** A figure or a film. It must not depend on what was read before it, so it skips nothing that is in view. */
  isExact: boolean;
}

/** Where a brick lies in space, and the longest side of its cells. */
function placeOf(
  { levels, shape, corner, dimensions, mapping, baseLevels }: Volume,
  { level, at }: Brick,
): Bounds & { cell: number } {
  const { cellSize } = levels[level];
  const side = vec3((axis) => (axis < dimensions ? cellSize[axis] * shape.cells[axis] : 0));
  if (!mapping) {
    const min = vec3((axis) => (axis < dimensions ? corner[axis] + at[axis] * side[axis] : 0));
    return { min, max: vec3((axis) => min[axis] + side[axis]), cell: Math.max(...side) / shape.cells[0] };
  }
  const axes = mapping.axes.map((mapped, axis) => {
    const { faces, facesPerCell } = mapped;
    const faceAt = (bricks: number): number => {
      const n = Math.min(
        faces.length - 1,
        ((bricks * side[axis]) / levels[baseLevels].cellSize[axis]) * facesPerCell,
      );
      const below = Math.min(Math.floor(n), faces.length - 2);
      return faces[below] + (n - below) * (faces[below + 1] - faces[below]);
    };
    return { ...mapped, faces: Float64Array.of(faceAt(at[axis]), faceAt(at[axis] + 1)) };
  });
  const bounds = mappedBounds({ axes });
  // A brick at the domain's edge has fewer cells.
  const cells = Math.min(
    ...axes.map((_, axis) =>
      Math.min(shape.cells[axis], levels[level].cells[axis] - at[axis] * shape.cells[axis]),
    ),
  );
  return { ...bounds, cell: Math.hypot(...vec3((axis) => bounds.max[axis] - bounds.min[axis])) / cells };
}

/** Returns a test of whether any value in a range can be seen. */
function visibilityOf(view: View): (range: ValueRange) => boolean {
  const { mode, surface, physical } = view;
  if (showsSlice(view) || mode === 'projection' || mode === 'max') return () => true;
  if (mode === 'surface') return ([low, high]) => surface === null || (low <= surface && surface <= high);
  if (physical) return ([, high]) => high > 0;
  const bounds = extinctionBounds(view);
  return ([low, high]) => bounds(low, high)[1] > 0;
}

function occlusionOf(
  { view, space }: Picture,
  volume: Volume,
  rangeOf: (brick: Brick) => ValueRange,
): ReturnType<typeof occlusionTest> {
  const size = longestSide(space);
  const isPlainGas =
    view.mode === 'volume' &&
    !showsSlice(view) &&
    view.minLevel === 0 &&
    adaptationStrength(view, size) === 0;
  if (!isPlainGas || volume.mapping || space.flat) return undefined;
  const bounds = extinctionBounds(view);
  const { back } = basisOf(view, false);
  const at: Vec3 = vec3((axis) => view.center[axis] + EYE_DISTANCE * view.width * back[axis]);
  return occlusionTest(volume, {
    extinctionOf(node) {
      const [low, high] = rangeOf(volume.bricks[node]);
      return view.absorption * (view.physical ? Math.max(0, low) : bounds(low, high)[0] / size);
    },
    clip: clipBounds(view, space),
    eye: hasPerspective(view, space) ? { at } : { direction: back },
    // Where volume.frag.glsl ends a ray.
    opaqueDepth: -Math.log(0.002 / Math.max(1, (view.emission + view.light) * 2 ** view.exposure)),
  });
}

/** `volume` has the bricks of `stream` that are resident so far. */
export function demandOf(picture: Picture, stream: FieldStream, volume: Volume): Demand {
  const { view, space, pixels, isExact } = picture;
  const isEased = view.mode === 'volume' && !showsSlice(view) && !isExact;
  const metric = screenSpaceMetric(view, space, ...pixels);
  const isVisible = visibilityOf(view);
  const beneath = (brick: Brick): ValueRange | undefined =>
    isExact ? undefined : stream.rangeBeneath(brick);
  const rangeOf = (brick: Brick): ValueRange => {
    const [low, high] = [brick.low, brick.high].map((texel) => decode(stream.encoding, texel));
    const [finerLow, finerHigh] = beneath(brick) ?? [low, high];
    return [Math.min(low, finerLow), Math.max(high, finerHigh)];
  };
  const isOccluded = isExact ? undefined : occlusionOf(picture, volume, rangeOf);
  const urgency = (brick: Brick): number => {
    const level = brick.level - volume.baseLevels;
    if (level >= view.maxLevel || (beneath(brick) && !isVisible(rangeOf(brick)))) return 0;
    const { min, max, cell } = placeOf(volume, brick);
    const scale = metric(min, max);
    if (!scale) return 0;
    const width = cell * (view.minLevel > 0 && level < view.minLevel ? HIDDEN_LEVEL_GAIN : 1);
    const isCoarse = isEased ? width * scale.byCenter > VOLUME_PIXELS : width * scale.nearest > 1;
    return isCoarse && !isOccluded?.(min, max, brick.level) ? width * scale.byCenter : 0;
  };
  return { urgency, bytes: VIEW_SHARE * volume.budget.bytes };
}
