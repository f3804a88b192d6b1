import '@fontsource-variable/inter/wght.css';
import './theme.css';
import './controls/controls.css';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { App } from './app';
import { followDetail } from './detail/follow-detail';
import { followRoom } from './detail/follow-room';
import { IS_EMBEDDED } from './embed/embed-address';
import { EmbeddedApp } from './embed/embedded-app';
import { followAddressBar } from './link/address-bar';
import { prefetchOnFirstGesture } from './load-workspace';
import { followPlot } from './measure/plot-store';
import { followColorField } from './opening/color-field';
import { followParticles } from './particles/follow-particles';
import { followColumnRange } from './range/fit-range';
import { followSeries } from './series/stepping';
import { followTabbing } from './shortcuts/focus';
import { followPixelRatio } from './stage/pixel-ratio';
import { listenToGestures } from './undo/gestures';
import { recordViews } from './undo/undo';
import { installWindowApi } from './window-api';

// The canvas must have its size before a link's data is framed in it.
flushSync(() =>
  createRoot(document.getElementById('root') as HTMLElement).render(IS_EMBEDDED ? <EmbeddedApp /> : <App />),
);
installWindowApi();
prefetchOnFirstGesture();
recordViews();
listenToGestures();
followTabbing();
followPixelRatio();
followSeries();
followColorField();
followColumnRange();
followDetail();
followRoom();
followParticles();
followPlot();
followAddressBar();
