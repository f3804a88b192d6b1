import './range.css';
import { WandSparkles } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { fullRange } from '../../view/default-range';
import { roundValueAt, shareOf } from '../../view/scale';
import { changeScale, changeView, resetLook } from '../change-view';
import { Choice } from '../controls/choice';
import { IconButton } from '../controls/icon-button';
import { NumberBox } from '../controls/number-box';
import { Section } from '../controls/section';
import { Slider } from '../controls/slider';
import { FieldSelect } from '../formula/field-select';
import { numberText } from '../number-text';
import { showField } from '../opening/show-field';
import { useShown } from '../store';
import { HistogramShape } from './histogram-shape';

const SCALES = { linear: 'Linear', log: 'Log', symlog: 'Symlog' };
const STEP = 0.004;

function RangeSlider(): ReactNode {
  const survey = useShown((shown) => shown.survey);
  const { scale, threshold, min, max } = useShown((shown) => shown.view);
  const data = useMemo(() => fullRange(survey, scale), [survey, scale]);
  const full = { ...data, threshold };
  const shares = [min, max].map(shareOf(full)).map((share) => Math.max(0, Math.min(1, share)));

  function onChange([low, high]: number[]): void {
    // The end that is not being dragged keeps its typed digits.
    const next = {
      min: low === shares[0] ? min : roundValueAt(full, low),
      max: high === shares[1] ? max : roundValueAt(full, high),
    };
    if (next.min < next.max) changeView(next);
  }

  return (
    <div
      className="range-slider"
      title={`The data runs from ${numberText(survey.min, 6)} to ${numberText(survey.max, 6)}`}
    >
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
        <HistogramShape {...full} />
      </svg>
      <Slider
        labels={['Lower end of the range', 'Upper end of the range']}
        values={shares}
        texts={[min, max].map((value) => numberText(value))}
        {...{ min: 0, max: 1, step: STEP, stepsApart: 1, onChange }}
      />
    </div>
  );
}

export function RangePanel(): ReactNode {
  const { field, scale, min, max, threshold } = useShown((shown) => shown.view);
  const checkMinimum = (value: number): string | undefined => {
    if (scale === 'log' && value <= 0) return 'A log scale needs a minimum above 0. Try Symlog.';
    return value < max ? undefined : 'The minimum must be below the maximum.';
  };

  return (
    <Section
      title="Field"
      actions={
        <IconButton
          label="Choose scale, range and colours from the data"
          icon={WandSparkles}
          onClick={resetLook}
        />
      }
    >
      <FieldSelect label="Field" value={field} onChange={(chosen) => chosen && showField(chosen)} />
      <Choice label="Scale" options={SCALES} value={scale} onChange={changeScale} />
      <RangeSlider />
      <div className="row range-ends">
        <span>Min</span>
        <NumberBox
          label="Minimum"
          value={min}
          objection={checkMinimum}
          onChange={(value) => changeView({ min: value })}
        />
        <span>Max</span>
        <NumberBox
          label="Maximum"
          value={max}
          objection={(value) => (value > min ? undefined : 'The maximum must be above the minimum.')}
          onChange={(value) => changeView({ max: value })}
        />
      </div>
      {scale === 'symlog' && (
        <div className="row range-ends">
          <span>Linear within ±</span>
          <NumberBox
            label="Linear within"
            value={threshold}
            objection={(value) => (value > 0 ? undefined : 'It must be above 0.')}
            onChange={(value) => changeView({ threshold: value })}
          />
        </div>
      )}
    </Section>
  );
}
