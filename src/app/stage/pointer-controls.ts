import { create } from 'zustand';
import type { ScreenPoint } from '../../view/camera';
import { IS_EMBEDDED } from '../embed/embed-address';
import { centreOn, orbit, pan, zoomToward } from './camera-moves';
import { type Gestures, gestureReader } from './gesture-reader';
import { canvas } from './the-viewer';

const ZOOM_PER_PIXEL = 0.002;
/** A pinch on a trackpad arrives as small wheel steps with Ctrl held. */
const PINCH_GAIN = 5;
const PIXELS_PER_WHEEL_UNIT = [1, 33, 400];
const DIVE = 1 / 3;

/** Where the user points, for the probe. */
export const usePointer = create<{ at?: ScreenPoint }>(() => ({}));

type GestureTable = {
  [Name in keyof Gestures]: { does: string; mouse?: string; touch?: string; run: Gestures[Name] };
};

export const GESTURES: GestureTable = {
  orbit: { does: 'Orbit', mouse: 'Drag', touch: 'Drag one finger', run: orbit },
  pan: { does: 'Pan', mouse: 'Right-drag, or Shift and drag', touch: 'Drag two fingers', run: pan },
  zoom: {
    does: 'Zoom',
    mouse: IS_EMBEDDED ? 'Ctrl or ⌘ and wheel' : 'Wheel',
    touch: 'Pinch',
    run: zoomToward,
  },
  probe: {
    does: 'Read a cell',
    mouse: 'Rest the pointer',
    touch: 'Tap',
    run: (at) => usePointer.setState({ at }),
  },
  centre: { does: 'Centre on a point', mouse: 'Double-click', run: centreOn },
  dive: { does: 'Dive toward a point', touch: 'Double tap', run: (at) => centreOn(at, DIVE) },
};

export function screenPoint({ clientX, clientY }: MouseEvent): ScreenPoint {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const side = Math.min(width, height);
  return [(clientX - left - width / 2) / side, (top + height / 2 - clientY) / side];
}

function onWheel(event: WheelEvent): void {
  // The plain wheel belongs to the host page.
  if (IS_EMBEDDED && !event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  const pixels = event.deltaY * PIXELS_PER_WHEEL_UNIT[event.deltaMode];
  const gain = event.ctrlKey && Math.abs(pixels) < 50 ? PINCH_GAIN : 1;
  GESTURES.zoom.run(screenPoint(event), Math.exp(gain * ZOOM_PER_PIXEL * pixels));
}

export function listenToPointer(signal: AbortSignal): void {
  const options = { signal, passive: false };
  const read = gestureReader(GESTURES, screenPoint);
  let isTouch = false;
  const onPress = ({ pointerId, pointerType }: PointerEvent): void => {
    canvas.setPointerCapture(pointerId);
    isTouch = pointerType === 'touch';
  };
  canvas.addEventListener('pointerdown', onPress, options);
  for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel', 'pointerleave'] as const)
    canvas.addEventListener(type, read, options);
  // A finger never leaves as a mouse does, so its reading goes when it touches something else.
  window.addEventListener('pointerdown', ({ target }) => target === canvas || GESTURES.probe.run(), options);
  canvas.addEventListener('wheel', onWheel, options);
  // Some browsers make a double click of a double tap, and some do not.
  canvas.addEventListener('dblclick', (event) => isTouch || GESTURES.centre.run(screenPoint(event)), options);
  canvas.addEventListener('contextmenu', (event) => event.preventDefault(), options);
}
