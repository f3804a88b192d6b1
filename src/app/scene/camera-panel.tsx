import type { ReactNode } from 'react';
import { shortestDecimal } from '../../amr/shortest-decimal';
import { AXIS_NAMES } from '../../amr/vec3';
import { AXIS_VIEWS } from '../../view/camera';
import type { View } from '../../view/view';
import { changeView } from '../change-view';
import { Choice } from '../controls/choice';
import { NumberBox } from '../controls/number-box';
import { Section } from '../controls/section';
import { useShown } from '../store';

const LENSES = { perspective: 'Perspective', orthographic: 'Orthographic' };

export function CameraPanel(): ReactNode {
  const { orthographic, center, width } = useShown((shown) => shown.view);
  const dimensions = useShown(({ dataset }) => dataset.summary.dimensions);
  return (
    <Section title="Camera">
      {dimensions === 3 && (
        <>
          <Choice
            label="Camera"
            options={LENSES}
            value={orthographic ? 'orthographic' : 'perspective'}
            onChange={(lens) => changeView({ orthographic: lens === 'orthographic' })}
          />
          <div className="row button-row">
            {AXIS_NAMES.map((axis) => (
              <button
                key={axis}
                type="button"
                className="button"
                title={`Key ${axis.toUpperCase()}`}
                onClick={() => changeView(AXIS_VIEWS[axis])}
              >
                Along {axis}
              </button>
            ))}
          </div>
        </>
      )}
      <div className="row spread">
        <span className="row-label">Centre</span>
        {AXIS_NAMES.slice(0, dimensions).map((name, axis) => (
          <NumberBox
            key={name}
            label={`Centre ${name}`}
            value={shortestDecimal(center[axis], width / 2000)}
            objection={() => undefined}
            onChange={(value) => changeView({ center: center.with(axis, value) as View['center'] })}
          />
        ))}
      </div>
      <div className="row spread">
        <span className="row-label">Width</span>
        <NumberBox
          label="Width of the view"
          value={shortestDecimal(width, width / 2000)}
          objection={(value) => (value > 0 ? undefined : 'It must be above 0.')}
          onChange={(value) => changeView({ width: value })}
        />
      </div>
    </Section>
  );
}
