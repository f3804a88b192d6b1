import { create } from 'zustand';
import type { Viewer, ViewerStatus } from '../../render/viewer';
import { useWorkspace } from '../load-workspace';
import { useStore } from '../store';

/** Another takes its place if its context is lost for good. What lies on the stage is then mounted anew. */
export let canvas = document.createElement('canvas');
canvas.setAttribute('aria-label', 'The data. Arrow keys turn it, plus and minus zoom, G frames it.');
canvas.tabIndex = 0;

export const useCanvasNumber = create(() => 0);

const NO_WEBGL = [
  'This browser gives no WebGL2, which amrscope draws with.',
  'Switch on graphics acceleration in its settings and restart it, or try a recent Chrome, Firefox or Safari.',
  'Over a remote desktop, run the browser on your own computer instead.',
].join(' ');

let viewer: Viewer | undefined;
const resizes = new ResizeObserver(() => viewer?.fitCanvas());

function onStatus(status: ViewerStatus): void {
  if (viewer && viewer.graphics.canvas !== canvas) {
    resizes.unobserve(canvas);
    canvas = viewer.graphics.canvas;
    resizes.observe(canvas);
    useCanvasNumber.setState((number) => number + 1);
  }
  useStore.setState({ viewer: status });
}

/** Made when first needed, so that the start page works without WebGL and can say what is wrong. */
export function theViewer(): Viewer {
  if (viewer) return viewer;
  const workspace = useWorkspace.getState();
  if (!workspace.Viewer) throw new Error('The viewer is used before a file is opened.');
  let reason = '';
  const onRefusal = (event: Event): void => {
    reason ||= (event as WebGLContextEvent).statusMessage;
  };
  canvas.addEventListener('webglcontextcreationerror', onRefusal);
  try {
    viewer = new workspace.Viewer(canvas, onStatus);
  } catch (cause) {
    throw new Error(reason ? `${NO_WEBGL}\nThe browser says: ${reason}` : NO_WEBGL, { cause });
  } finally {
    canvas.removeEventListener('webglcontextcreationerror', onRefusal);
  }
  resizes.observe(canvas);
  return viewer;
}
