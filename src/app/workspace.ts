// All that only an open file needs. The empty page loads none of it.
export { Viewer } from '../render/viewer';
export { EmbedOverlays } from './embed/embed-overlays';
export { UndrawnFile } from './file/undrawn-file';
export { HelpDialog } from './shortcuts/help-dialog';
export { SidePanel } from './side-panel';
export { Overlays } from './stage/overlays';
