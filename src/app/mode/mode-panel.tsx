import './mode.css';
import type { ReactNode } from 'react';
import { longestSide } from '../../view/camera';
import { LOOK_NAMES, withLook } from '../../view/looks';
import { roundValueAt, shareOf } from '../../view/scale';
import type { View } from '../../view/view';
import { changeView, replaceView } from '../change-view';
import { NumberBox } from '../controls/number-box';
import { Slider } from '../controls/slider';
import { ViewChoice } from '../controls/view-choice';
import { numberText } from '../number-text';
import { useShown } from '../store';
import { SliceControls } from './slice-controls';

const MODES: Record<View['mode'], string> = {
  volume: 'Volume',
  slice: 'Slice',
  projection: 'Projection',
  max: 'Max',
  surface: 'Surface',
};

function Looks(): ReactNode {
  return (
    <div className="row button-row">
      {LOOK_NAMES.map((name) => (
        <button
          key={name}
          type="button"
          className="button"
          onClick={() =>
            replaceView(({ view, survey, dataset }) =>
              withLook(name, view, survey, longestSide(dataset.space)),
            )
          }
        >
          {name}
        </button>
      ))}
    </div>
  );
}

function SurfaceValue(): ReactNode {
  const view = useShown((shown) => shown.view);
  const value = view.surface ?? view.max;
  return (
    <div className="row long-numbers">
      <span className="row-label">At value</span>
      <Slider
        labels={['Value of the surface']}
        values={[shareOf(view)(value)]}
        texts={[numberText(value)]}
        {...{ min: 0, max: 1, step: 0.004 }}
        onChange={([share]) => changeView({ surface: roundValueAt(view, share) })}
      />
      <NumberBox
        label="Surface value"
        value={value}
        objection={(typed) =>
          view.scale === 'log' && typed <= 0 ? 'On a log scale it must be above 0.' : undefined
        }
        onChange={(surface) => changeView({ surface })}
      />
    </div>
  );
}

export function ModePanel(): ReactNode {
  const mode = useShown(({ view }) => view.mode);
  return (
    <section className="section mode-panel">
      <ViewChoice name="mode" label="Mode" options={MODES} />
      {mode === 'volume' && <Looks />}
      {mode === 'slice' && <SliceControls />}
      {mode === 'surface' && <SurfaceValue />}
    </section>
  );
}
