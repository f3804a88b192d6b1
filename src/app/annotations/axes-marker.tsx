import type { ReactNode } from 'react';
import { basisOf } from '../../view/camera';
import { useShown } from '../store';

const ARM = 20;
const LABEL_GAP = 7;
/** An arm that looks shorter than this share of its length points at the eye or away, and gets no letter. */
const END_ON = 0.2;

export function AxesMarker(): ReactNode {
  const view = useShown((shown) => shown.view);
  const { summary, space } = useShown(({ dataset }) => dataset);
  const { right, up, back } = basisOf(view, space.flat);
  const farthestFirst = [0, 1, 2].slice(0, summary.dimensions).sort((a, b) => back[a] - back[b]);
  return (
    <svg className="axes-marker" viewBox="-34 -34 68 68" role="img" aria-label="Directions of the axes">
      {farthestFirst.map((axis) => {
        const [x, y] = [right[axis], -up[axis]];
        const seen = Math.hypot(x, y);
        const toLabel = ARM + LABEL_GAP / seen;
        return (
          <g key={axis} className={`axis-${'xyz'[axis]}`}>
            <line x2={ARM * x} y2={ARM * y} strokeOpacity={back[axis] < -0.1 ? 0.6 : 1} />
            {seen > END_ON && (
              <text x={toLabel * x} y={toLabel * y}>
                {'xyz'[axis]}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}
