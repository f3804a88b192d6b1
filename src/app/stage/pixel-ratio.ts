import { useStore } from '../store';
import { theViewer } from './the-viewer';

/** A window that moves to another screen keeps its size in CSS pixels, so no resize tells of it. */
export function followPixelRatio(): void {
  const onChange = (): void => {
    followPixelRatio();
    if (useStore.getState().shown) theViewer().fitCanvas();
  };
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', onChange, { once: true });
}
