import type { ReactNode } from 'react';
import { useShown } from '../store';
import { ARM, armsOf } from './axis-arms';

/** Only transforms change as the camera turns. Painting anew would halve the frame rate without a GPU. */
export function AxesMarker(): ReactNode {
  const view = useShown((shown) => shown.view);
  const { summary, space } = useShown(({ dataset }) => dataset);
  return (
    <div className="axes-marker" role="img" aria-label="Directions of the axes">
      {armsOf(view, space, summary.dimensions).map(({ name, x, y, isBehind, label, hasLabel }) => (
        <div key={name} className={`axis-${name}`}>
          <i
            style={{
              width: ARM,
              transform: `rotate(${Math.atan2(y, x)}rad) scaleX(${Math.hypot(x, y)})`,
              opacity: isBehind ? 0.6 : 1,
            }}
          />
          <b style={{ transform: `translate(${label[0]}px, ${label[1]}px)`, opacity: Number(hasLabel) }}>
            {name}
          </b>
        </div>
      ))}
    </div>
  );
}
