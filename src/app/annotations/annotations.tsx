import './annotations.css';
import type { ReactNode } from 'react';
import { useShown } from '../store';
import { AxesMarker } from './axes-marker';
import { ScaleBar } from './scale-bar';

export function Annotations(): ReactNode {
  const scaleBar = useShown(({ view }) => view.scaleBar);
  const axes = useShown(({ view }) => view.axes);
  return (
    <div className="annotations">
      {axes && <AxesMarker />}
      {scaleBar && <ScaleBar />}
    </div>
  );
}
