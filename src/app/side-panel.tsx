import { type ReactNode, useState } from 'react';
import { Choice } from './controls/choice';
import { FilePanel } from './file/file-panel';
import { Brand } from './header/brand';
import { OpenMenu } from './header/open-menu';
import { LevelsPanel } from './levels/levels-panel';
import { CopyLinkButton } from './link/copy-link-button';
import { ParticlesPanel } from './particles/particles-panel';
import { RangePanel } from './range/range-panel';
import { useShown } from './store';
import { OpacityPanel } from './transfer/opacity-panel';
import { RampPanel } from './transfer/ramp-panel';

const TABS = { view: 'View', file: 'File' };

export function SidePanel(): ReactNode {
  const [tab, setTab] = useState<keyof typeof TABS>('view');
  const { summary, space } = useShown(({ dataset }) => dataset);
  return (
    <aside className="side-panel">
      <header>
        <Brand />
        <OpenMenu />
        <CopyLinkButton />
        <Choice label="Panel" options={TABS} value={tab} onChange={setTab} />
      </header>
      <div className="side-panel-body" key={tab}>
        {tab === 'file' ? (
          <FilePanel summary={summary} />
        ) : (
          <>
            <RangePanel />
            <RampPanel />
            {!space.flat && <OpacityPanel />}
            <LevelsPanel />
            <ParticlesPanel />
            <p className="gestures">
              {space.flat ? 'Drag to pan' : 'Drag to orbit, right-drag to pan'}, scroll to zoom, double-click
              to centre.
            </p>
          </>
        )}
      </div>
    </aside>
  );
}
