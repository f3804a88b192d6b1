import { ArrowDownToLine, ArrowUpToLine, CircleHelp, RotateCcw, Scan } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { Annotations } from '../annotations/annotations';
import { frameData, goToMaximum, goToMinimum, resetView } from '../change-view';
import { IconButton } from '../controls/icon-button';
import { PlotCard } from '../measure/plot-card';
import { PlotOverlay } from '../measure/plot-overlay';
import { useIsSmallWindow } from '../measure/use-small-window';
import { ParticleCard } from '../particles/particle-card';
import { ParticleLegend } from '../particles/particle-legend';
import { ParticleRing } from '../particles/particle-ring';
import { PointerProbe } from '../probe/pointer-probe';
import { Timeline } from '../series/timeline';
import { catchFocus } from '../shortcuts/focus';
import { showHelp } from '../shortcuts/page-shortcuts';
import { UndoButtons } from '../undo/undo-buttons';
import { Caption } from './caption';
import { ColorBar } from './color-bar';
import { PictureNotes } from './picture-notes';
import { Refinement } from './refinement';
import { canvas } from './the-viewer';

/** What lies over the picture. */
export function Overlays(): ReactNode {
  const isSmall = useIsSmallWindow();
  // From the start page, which has gone.
  useEffect(() => catchFocus(canvas), []);
  return (
    <>
      <Refinement />
      <PlotOverlay />
      <ParticleRing />
      <div className="stage-top">
        <Caption />
        <Timeline />
        <PictureNotes />
        <ParticleLegend />
        <ParticleCard />
      </div>
      <div className="stage-bottom">
        <Annotations />
        <ColorBar />
      </div>
      {!isSmall && <PlotCard />}
      <PointerProbe />
      <div className="stage-tools">
        <UndoButtons />
        <IconButton label="Frame the data (G)" icon={Scan} onClick={frameData} />
        <IconButton label="Go to the maximum (M)" icon={ArrowUpToLine} onClick={goToMaximum} />
        <IconButton label="Go to the minimum (N)" icon={ArrowDownToLine} onClick={goToMinimum} />
        <IconButton label="Reset the whole view" icon={RotateCcw} onClick={resetView} />
        <IconButton label="Shortcuts and gestures (?)" icon={CircleHelp} onClick={showHelp} />
      </div>
    </>
  );
}
