import type { ReactNode } from 'react';
import { AXIS_NAMES } from '../../amr/vec3';
import { basisOf } from '../../view/camera';
import { useShown } from '../store';

const ARM = 20;
const LABEL_GAP = 7;
/** An arm that looks shorter than this share of its length points at the eye or away, and gets no letter. */
const END_ON = 0.2;

/** Only transforms change as the camera turns. Painting anew would halve the frame rate without a GPU. */
export function AxesMarker(): ReactNode {
  const view = useShown((shown) => shown.view);
  const { summary, space } = useShown(({ dataset }) => dataset);
  const { right, up, back } = basisOf(view, space.flat);
  return (
    <div className="axes-marker" role="img" aria-label="Directions of the axes">
      {AXIS_NAMES.slice(0, summary.dimensions).map((name, axis) => {
        const [x, y] = [right[axis], -up[axis]];
        const seen = Math.hypot(x, y);
        const toLabel = ARM + LABEL_GAP / Math.max(seen, END_ON);
        const arm = `rotate(${Math.atan2(y, x)}rad) scaleX(${seen})`;
        return (
          <div key={name} className={`axis-${name}`}>
            <i style={{ width: ARM, transform: arm, opacity: back[axis] < -0.1 ? 0.6 : 1 }} />
            <b
              style={{
                transform: `translate(${toLabel * x}px, ${toLabel * y}px)`,
                opacity: Number(seen > END_ON),
              }}
            >
              {name}
            </b>
          </div>
        );
      })}
    </div>
  );
}
