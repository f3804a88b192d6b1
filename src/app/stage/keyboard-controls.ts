import { AXIS_NAMES } from '../../amr/vec3';
import { AXIS_VIEWS, orbited, panned, type ScreenPoint, zoomed } from '../../view/camera';
import { changeView, frameData, goToMaximum, goToMinimum } from '../change-view';
import { fitRangeToVisible } from '../range/fit-range';
import { moveCamera } from './pointer-controls';
import { canvas } from './the-viewer';

const STEP = 0.05;
export const ARROWS = new Map<string, ScreenPoint>([
  ['arrowleft', [-STEP, 0]],
  ['arrowright', [STEP, 0]],
  ['arrowup', [0, STEP]],
  ['arrowdown', [0, -STEP]],
]);

const zoomBy = (factor: number) => (): void =>
  moveCamera((camera, space) => zoomed(camera, space, [0, 0], factor));

const SHORTCUTS = new Map([
  ['g', frameData],
  ['f', fitRangeToVisible],
  ...AXIS_NAMES.map((axis) => [axis, () => changeView(AXIS_VIEWS[axis])] as const),
  ['m', goToMaximum],
  ['n', goToMinimum],
  ['+', zoomBy(0.8)],
  ['=', zoomBy(0.8)],
  ['-', zoomBy(1.25)],
]);

function onKey(event: KeyboardEvent): void {
  const isTyping = event.target instanceof Element && event.target.matches('textarea, input[type=text]');
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.toLowerCase();
  const step = event.target === canvas || event.target === document.body ? ARROWS.get(key) : undefined;
  if (step)
    moveCamera((camera, space) =>
      space.flat || event.shiftKey ? panned(camera, space, step) : orbited(camera, step),
    );
  else SHORTCUTS.get(key)?.();
  // Also keeps a letter from picking another entry in the list of fields.
  if (step || SHORTCUTS.has(key)) event.preventDefault();
}

export function listenToKeyboard(signal: AbortSignal): void {
  window.addEventListener('keydown', onKey, { signal });
}
