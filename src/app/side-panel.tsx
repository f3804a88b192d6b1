import { lazy, type ReactNode, Suspense, useState } from 'react';
import { AnnotationsPanel } from './annotations/annotations-panel';
import { Choice } from './controls/choice';
import { CopyEmbedButton } from './embed/copy-embed-button';
import { FilePanel } from './file/file-panel';
import { Brand } from './header/brand';
import { OpenMenu } from './header/open-menu';
import { LevelsPanel } from './levels/levels-panel';
import { CopyLinkButton } from './link/copy-link-button';
import { MeasurePanel } from './measure/measure-panel';
import { PlotCard } from './measure/plot-card';
import { useIsSmallWindow } from './measure/use-small-window';
import { ModePanel } from './mode/mode-panel';
import { ParticlesPanel } from './particles/particles-panel';
import { RangePanel } from './range/range-panel';
import { CameraPanel } from './scene/camera-panel';
import { ClipPanel } from './scene/clip-panel';
import { LightPanel } from './scene/light-panel';
import { showHelp } from './shortcuts/page-shortcuts';
import { useShown } from './store';
import { OpacityPanel } from './transfer/opacity-panel';
import { RampPanel } from './transfer/ramp-panel';

const ExportPanel = lazy(() => import('./export/export-panel'));

const TABS = { view: 'View', scene: 'Scene', measure: 'Measure', export: 'Export', file: 'File' };

export function SidePanel(): ReactNode {
  const [tab, setTab] = useState<keyof typeof TABS>('view');
  const { summary, space } = useShown(({ dataset }) => dataset);
  const isVolume = useShown(({ view }) => view.mode === 'volume');
  const isSmall = useIsSmallWindow();
  return (
    <aside className="side-panel" aria-label="Settings">
      <header>
        <Brand />
        <OpenMenu />
        <CopyLinkButton />
        <CopyEmbedButton />
        <Choice label="Panel" options={TABS} value={tab} onChange={setTab} />
      </header>
      <div className="side-panel-body" key={tab}>
        {isSmall && tab === 'view' && <PlotCard />}
        {tab === 'file' && <FilePanel summary={summary} />}
        {tab === 'measure' && <MeasurePanel />}
        {tab === 'export' && (
          <Suspense>
            <ExportPanel />
          </Suspense>
        )}
        {tab === 'scene' && (
          <>
            <LightPanel />
            <CameraPanel />
            <ClipPanel />
            <AnnotationsPanel />
          </>
        )}
        {tab === 'view' && (
          <>
            {!space.flat && <ModePanel />}
            <RangePanel />
            <RampPanel />
            {isVolume && <OpacityPanel />}
            <LevelsPanel />
            <ParticlesPanel />
            <button type="button" className="gestures" onClick={showHelp}>
              How to orbit, pan and zoom…
            </button>
          </>
        )}
      </div>
    </aside>
  );
}
