import { ArrowDownToLine, ArrowUpToLine, RotateCcw, Scan } from 'lucide-react';
import type { ReactNode } from 'react';
import { Annotations } from '../annotations/annotations';
import { frameData, goToMaximum, goToMinimum, resetView } from '../change-view';
import { IconButton } from '../controls/icon-button';
import { PlotCard } from '../measure/plot-card';
import { PlotOverlay } from '../measure/plot-overlay';
import { ParticleCard } from '../particles/particle-card';
import { ParticleLegend } from '../particles/particle-legend';
import { ParticleRing } from '../particles/particle-ring';
import { PointerProbe } from '../probe/pointer-probe';
import { Timeline } from '../series/timeline';
import { UndoButtons } from '../undo/undo-buttons';
import { Caption } from './caption';
import { ColorBar } from './color-bar';
import { PictureNotes } from './picture-notes';
import { Refinement } from './refinement';

/** What lies over the picture. */
export function Overlays(): ReactNode {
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
      <PlotCard />
      <PointerProbe />
      <div className="stage-tools">
        <UndoButtons />
        <IconButton label="Frame the data (G)" icon={Scan} onClick={frameData} />
        <IconButton label="Go to the maximum (M)" icon={ArrowUpToLine} onClick={goToMaximum} />
        <IconButton label="Go to the minimum (N)" icon={ArrowDownToLine} onClick={goToMinimum} />
        <IconButton label="Reset the whole view" icon={RotateCcw} onClick={resetView} />
      </div>
    </>
  );
}
