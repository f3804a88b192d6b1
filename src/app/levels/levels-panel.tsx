import './levels.css';
import type { ReactNode } from 'react';
import { levelColor } from '../../view/ramps';
import { showsSlice } from '../../view/slice';
import { changeView } from '../change-view';
import { Check } from '../controls/check';
import { Section } from '../controls/section';
import { Slider } from '../controls/slider';
import { ViewChoice } from '../controls/view-choice';
import { useShown } from '../store';

const INTERPOLATIONS = { linear: 'Smooth', nearest: 'Exact cells' };

export function LevelsPanel(): ReactNode {
  const count = useShown(({ dataset }) => dataset.summary.levels.length);
  const { minLevel, maxLevel, outlines } = useShown((shown) => shown.view);
  const isCurved = useShown(({ dataset }) => dataset.space.curved);
  const hasSlice = useShown(({ view }) => showsSlice(view));
  const shownLevels = Array.from({ length: maxLevel - minLevel + 1 }, (_, n) => minLevel + n);

  return (
    <Section title="Levels">
      {count > 1 && (
        <div className="row">
          <Slider
            labels={['Lowest level', 'Highest level']}
            values={[minLevel, maxLevel]}
            {...{ min: 0, max: count - 1, step: 1 }}
            onChange={([low, high]) => changeView({ minLevel: low, maxLevel: high })}
          />
          <span className="level-span">
            {minLevel === maxLevel ? `${minLevel} only` : `${minLevel} to ${maxLevel}`}
          </span>
        </div>
      )}
      <ViewChoice name="interpolation" label="Cells" options={INTERPOLATIONS} />
      <div className="row">
        {!isCurved && <Check name="outlines" label="Patch outlines" />}
        {hasSlice && <Check name="cellEdges" label="Cell edges" />}
      </div>
      {outlines && !isCurved && (
        <div className="level-legend">
          {shownLevels.map((level) => (
            <span key={level} title={`Level ${level}`} style={{ borderColor: levelColor(level) }}>
              {level}
            </span>
          ))}
        </div>
      )}
    </Section>
  );
}
