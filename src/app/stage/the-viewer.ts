import type { Viewer } from '../../render/viewer';
import { useWorkspace } from '../load-workspace';
import { useStore } from '../store';

export const canvas = document.createElement('canvas');
canvas.setAttribute('aria-label', 'The data. Arrow keys turn it, plus and minus zoom, G frames it.');
canvas.tabIndex = 0;

let viewer: Viewer | undefined;

/** Made when first needed, so that the start page works without WebGL and can say what is wrong. */
export function theViewer(): Viewer {
  if (viewer) return viewer;
  const workspace = useWorkspace.getState();
  if (!workspace.Viewer) throw new Error('The viewer is used before a file is opened.');
  try {
    viewer = new workspace.Viewer(canvas, (status) => useStore.setState({ viewer: status }));
  } catch {
    throw new Error(
      'This browser gives no WebGL2, which amrscope draws with. Switch on hardware acceleration in its settings, or try another browser.',
    );
  }
  new ResizeObserver(() => viewer?.fitCanvas()).observe(canvas);
  return viewer;
}
