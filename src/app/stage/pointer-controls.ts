import { pointUnder } from '../../render/picture-questions';
import { orbited, panned, refocused, type ScreenPoint, type Space, zoomed } from '../../view/camera';
import type { Camera } from '../../view/view';
import { replaceView } from '../change-view';
import { IS_EMBEDDED } from '../embed/embed-address';
import { canvas, theViewer } from './the-viewer';

const ZOOM_PER_PIXEL = 0.002;
/** A pinch on a trackpad arrives as small wheel steps with Ctrl held. */
const PINCH_GAIN = 5;
const PIXELS_PER_WHEEL_UNIT = [1, 33, 400];
const DEPTH_MILLISECONDS = 250;

export function moveCamera(move: (camera: Camera, space: Space) => Camera): void {
  replaceView(({ view, dataset }) => ({ ...view, ...move(view, dataset.space) }));
}

export function screenPoint({ clientX, clientY }: MouseEvent): ScreenPoint {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const side = Math.min(width, height);
  return [(clientX - left - width / 2) / side, (top + height / 2 - clientY) / side];
}

let nextDepthAt = 0;

/** Without the depth of what is under the pointer, a zoom would fly past it or stop short. */
async function focusOn(pointer: ScreenPoint): Promise<void> {
  if (performance.now() < nextDepthAt) return;
  nextDepthAt = Number.POSITIVE_INFINITY;
  const point = await pointUnder(theViewer(), pointer);
  nextDepthAt = performance.now() + DEPTH_MILLISECONDS;
  if (point) moveCamera((camera, space) => refocused(camera, space, point));
}

function onWheel(event: WheelEvent): void {
  // The plain wheel belongs to the host page.
  if (IS_EMBEDDED && !event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  const pixels = event.deltaY * PIXELS_PER_WHEEL_UNIT[event.deltaMode];
  const gain = event.ctrlKey && Math.abs(pixels) < 50 ? PINCH_GAIN : 1;
  const pointer = screenPoint(event);
  moveCamera((camera, space) => zoomed(camera, space, pointer, Math.exp(gain * ZOOM_PER_PIXEL * pixels)));
  if (pixels < 0) void focusOn(pointer);
}

async function onDoubleClick(event: MouseEvent): Promise<void> {
  const pointer = screenPoint(event);
  const point = await pointUnder(theViewer(), pointer);
  moveCamera((camera, space) =>
    point
      ? { ...refocused(camera, space, point), center: point }
      : panned(camera, space, [-pointer[0], -pointer[1]]),
  );
}

const pressed = new Map<number, ScreenPoint>();

function onMove(event: PointerEvent): void {
  const from = pressed.get(event.pointerId);
  if (!from) return;
  const to = screenPoint(event);
  const step: ScreenPoint = [to[0] - from[0], to[1] - from[1]];
  pressed.set(event.pointerId, to);
  const otherFinger = [...pressed].find(([id]) => id !== event.pointerId)?.[1];

  moveCamera((camera, space) => {
    if (otherFinger) {
      const gap = ([x, y]: ScreenPoint): number =>
        Math.max(1e-3, Math.hypot(x - otherFinger[0], y - otherFinger[1]));
      const middle: ScreenPoint = [(to[0] + otherFinger[0]) / 2, (to[1] + otherFinger[1]) / 2];
      return zoomed(panned(camera, space, [step[0] / 2, step[1] / 2]), space, middle, gap(from) / gap(to));
    }
    const pans = space.flat || event.buttons > 1 || event.shiftKey || event.ctrlKey || event.metaKey;
    return pans ? panned(camera, space, step) : orbited(camera, step);
  });
}

export function listenToPointer(signal: AbortSignal): void {
  const options = { signal, passive: false };
  const release = ({ pointerId }: PointerEvent): void => void pressed.delete(pointerId);
  const press = (event: PointerEvent): void => {
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, screenPoint(event));
  };
  canvas.addEventListener('pointerdown', press, options);
  canvas.addEventListener('pointermove', onMove, options);
  canvas.addEventListener('pointerup', release, options);
  canvas.addEventListener('pointercancel', release, options);
  canvas.addEventListener('wheel', onWheel, options);
  canvas.addEventListener('dblclick', onDoubleClick, options);
  canvas.addEventListener('contextmenu', (event) => event.preventDefault(), options);
}
