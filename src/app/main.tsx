import '@fontsource-variable/inter/wght.css';
import '../react/theme.css';
import '../react/controls/controls.css';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { removeStaleFilms } from '../pictures/film/temporary-films';
import { Viewer, ViewerContext } from '../react/context/viewer';
import { followAddressBar, IS_EMBEDDED } from './address-bar';
import { App, EmbeddedApp } from './app';
import { loadWorkspace, prefetchOnFirstGesture, prefetchWorkspace } from './load-workspace';
import { installWindowApi } from './window-api';

const viewer = new Viewer({ isEmbedded: IS_EMBEDDED, loadRendering: loadWorkspace });
// The canvas must have its size before a link's data is framed in it.
flushSync(() =>
  createRoot(document.getElementById('root') as HTMLElement).render(
    <ViewerContext value={viewer}>{IS_EMBEDDED ? <EmbeddedApp /> : <App />}</ViewerContext>,
  ),
);
installWindowApi(viewer);
prefetchOnFirstGesture();
void viewer.session.until(({ requested }) => requested !== undefined).then(prefetchWorkspace);
followAddressBar(viewer.session);
void removeStaleFilms();
