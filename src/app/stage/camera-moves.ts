import { pointUnder } from '../../render/picture-questions';
import { orbited, panned, refocused, type ScreenPoint, type Space, zoomed } from '../../view/camera';
import type { Camera } from '../../view/view';
import { replaceView } from '../change-view';
import { theViewer } from './the-viewer';

const DEPTH_MILLISECONDS = 250;

function moveCamera(move: (camera: Camera, space: Space) => Camera): void {
  replaceView(({ view, dataset }) => ({ ...view, ...move(view, dataset.space) }));
}

export const pan = (step: ScreenPoint): void => moveCamera((camera, space) => panned(camera, space, step));

/** Flat data is panned. */
export const orbit = (step: ScreenPoint): void =>
  moveCamera((camera, space) => (space.flat ? panned(camera, space, step) : orbited(camera, step)));

export const zoom = (pointer: ScreenPoint, factor: number): void =>
  moveCamera((camera, space) => zoomed(camera, space, pointer, factor));

let nextDepthAt = 0;

/** Without the depth of what is under the pointer, a zoom would fly past it or stop short. */
async function focusOn(pointer: ScreenPoint): Promise<void> {
  if (performance.now() < nextDepthAt) return;
  nextDepthAt = Number.POSITIVE_INFINITY;
  const point = await pointUnder(theViewer(), pointer);
  nextDepthAt = performance.now() + DEPTH_MILLISECONDS;
  if (point) moveCamera((camera, space) => refocused(camera, space, point));
}

export function zoomToward(pointer: ScreenPoint, factor: number): void {
  zoom(pointer, factor);
  if (factor < 1) void focusOn(pointer);
}

/** Then scales the width by `factor`. */
export async function centreOn(pointer: ScreenPoint, factor = 1): Promise<void> {
  const point = await pointUnder(theViewer(), pointer);
  moveCamera((camera, space) => {
    const centred = point
      ? { ...refocused(camera, space, point), center: point }
      : panned(camera, space, [-pointer[0], -pointer[1]]);
    return zoomed(centred, space, [0, 0], factor);
  });
}
