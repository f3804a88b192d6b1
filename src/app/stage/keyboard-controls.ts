import { AXIS_NAMES } from '../../amr/vec3';
import { AXIS_VIEWS } from '../../view/camera';
import { changeView, frameData, goToMaximum, goToMinimum } from '../change-view';
import { fitRangeToVisible } from '../range/fit-range';
import { listenToShortcuts } from '../shortcuts/listen';
import { PAGE_SHORTCUTS } from '../shortcuts/page-shortcuts';
import { ARROW_KEYS, arrowStep, SHIFTED_ARROW_KEYS, type Shortcut } from '../shortcuts/shortcut';
import { orbit, pan, zoom } from './camera-moves';
import { canvas } from './the-viewer';

const STEP = 0.05;
const ON_PICTURE = 'body, canvas';

export const PICTURE_SHORTCUTS: Shortcut[] = [
  { does: 'Orbit', keys: ARROW_KEYS, on: ON_PICTURE, run: (_, event) => orbit(arrowStep(event, STEP)) },
  { does: 'Pan', keys: SHIFTED_ARROW_KEYS, on: ON_PICTURE, run: (_, event) => pan(arrowStep(event, STEP)) },
  { does: 'Zoom in', keys: ['+', '='], run: () => zoom([0, 0], 0.8) },
  { does: 'Zoom out', keys: ['-'], run: () => zoom([0, 0], 1.25) },
  { does: 'Frame the data', keys: ['G'], run: frameData },
  ...AXIS_NAMES.map((axis) => ({
    does: `Look along ${axis}`,
    keys: [axis.toUpperCase()],
    run: () => changeView(AXIS_VIEWS[axis]),
  })),
  { does: 'Go to the maximum', keys: ['M'], run: goToMaximum },
  { does: 'Go to the minimum', keys: ['N'], run: goToMinimum },
  { does: 'Fit the range to what is visible', keys: ['F'], run: () => fitRangeToVisible() },
];

export function listenToKeyboard(signal: AbortSignal): void {
  // Or a screen reader keeps the keys for itself.
  canvas.role = 'application';
  listenToShortcuts([...PICTURE_SHORTCUTS, ...PAGE_SHORTCUTS], signal);
}
