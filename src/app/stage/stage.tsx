import './stage.css';
import { ArrowDownToLine, ArrowUpToLine, RotateCcw, Scan } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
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
import { useStore } from '../store';
import { UndoButtons } from '../undo/undo-buttons';
import { Caption } from './caption';
import { ColorBar } from './color-bar';
import { listenToKeyboard } from './keyboard-controls';
import { PictureNotes } from './picture-notes';
import { listenToPointer } from './pointer-controls';
import { canvas } from './the-viewer';

function Refinement(): ReactNode {
  const refined = useStore(({ viewer }) => viewer.refined);
  return refined < 1 && <div className="refinement" style={{ width: `${100 * refined}%` }} />;
}

/** The picture, and what lies over it. */
export function Stage(): ReactNode {
  const stage = useRef<HTMLElement>(null);
  const isShowing = useStore(({ shown }) => shown !== undefined);
  const background = useStore(({ shown }) => shown?.view.background);

  useEffect(() => {
    const listening = new AbortController();
    stage.current?.prepend(canvas);
    listenToPointer(listening.signal);
    listenToKeyboard(listening.signal);
    return () => listening.abort();
  }, []);

  return (
    <main className="stage" ref={stage} inert={!isShowing} data-background={background}>
      {isShowing && (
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
      )}
    </main>
  );
}
