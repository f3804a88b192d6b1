import { dot, type Vec3 } from '../../amr/vec3';
import { fadeOf } from '../transfer/follow-zoom';
import type { View } from '../view';
import {
  basisOf,
  clipBounds,
  EYE_DISTANCE,
  hasPerspective,
  longestSide,
  type Space,
  sliceNormalOf,
} from './camera';

/** Pixels per unit length in a box. */
export interface ScreenScale {
  /** At its point nearest to the eye. */
  nearest: number;
  /** Falls with the distance from the view's centre, which is what people look at. */
  byCenter: number;
}

/** Returns a function that gives a box's scale on the screen, or undefined if the box is not in view. */
export function screenSpaceMetric(
  view: View,
  space: Space,
  width: number,
  height: number,
): (low: Vec3, high: Vec3) => ScreenScale | undefined {
  const { right, up, back } = basisOf(view, space.flat);
  const clip = clipBounds(view, space);
  const pixels = Math.min(width, height);
  const convergence = hasPerspective(view, space) ? 1 / EYE_DISTANCE : 0;
  const fadeRadius = 1 / fadeOf(view, longestSide(space));
  const normal = view.mode === 'slice' && !space.flat ? sliceNormalOf(view, space) : undefined;
  const planeHeight =
    normal && view.slicePoint ? (dot(normal, view.slicePoint) - dot(normal, view.center)) / view.width : 0;
  const middle: Vec3 = [0, 0, 0];
  const half: Vec3 = [0, 0, 0];
  const halfAlong = (direction: Vec3): number =>
    half[0] * Math.abs(direction[0]) + half[1] * Math.abs(direction[1]) + half[2] * Math.abs(direction[2]);

  return (low, high) => {
    let [squaredGap, squaredToEye] = [0, 0];
    for (let axis = 0; axis < (space.flat ? 2 : 3); axis++) {
      if (high[axis] < clip.min[axis] || low[axis] > clip.max[axis]) return undefined;
      middle[axis] = ((low[axis] + high[axis]) / 2 - view.center[axis]) / view.width;
      half[axis] = (high[axis] - low[axis]) / 2 / view.width;
      squaredGap += Math.max(0, Math.abs(middle[axis]) - half[axis]) ** 2;
      squaredToEye += Math.max(0, Math.abs(middle[axis] - EYE_DISTANCE * back[axis]) - half[axis]) ** 2;
    }
    const gap = Math.sqrt(squaredGap);
    if (
      gap > fadeRadius ||
      (normal && Math.abs(dot(normal, middle) - planeHeight) > 1.001 * halfAlong(normal))
    )
      return undefined;
    const widest = 1 - convergence * (dot(middle, back) - halfAlong(back));
    if (widest <= 0) return undefined;
    if (Math.abs(dot(middle, right)) - halfAlong(right) > (widest * width) / pixels / 2) return undefined;
    if (Math.abs(dot(middle, up)) - halfAlong(up) > (widest * height) / pixels / 2) return undefined;
    const scale = pixels / view.width;
    return {
      nearest: convergence > 0 ? scale / (convergence * Math.sqrt(squaredToEye)) : scale,
      // In an orthographic view, the distance from the centre only breaks ties.
      byCenter: scale / (1 + (convergence || 1e-9) * gap),
    };
  };
}
