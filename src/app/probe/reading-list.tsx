import './probe.css';
import type { ReactNode } from 'react';
import { shortestDecimal } from '../../amr/shortest-decimal';
import { AXIS_NAMES } from '../../amr/vec3';
import { fieldUnit, quantityText, shownUnit } from '../annotations/units';
import { unitText } from '../file/unit-text';
import { numberText } from '../number-text';
import { useShown } from '../store';
import type { Reading } from './reading';

export function ReadingList({ reading, digits }: { reading: Reading; digits: number }): ReactNode {
  const { summary, space } = reading.dataset;
  const width = useShown(({ view }) => view.width);
  const units = useShown(({ view }) => view.units);
  const { point, level, patch, fields, values, coarser, unread } = reading;
  const axes = AXIS_NAMES.slice(0, summary.dimensions);
  // Enough digits to tell this cell, and this pixel, from the next.
  const cell =
    space.finestCell * (summary.levels[level].cellSize[0] / (summary.levels.at(-1)?.cellSize[0] ?? 1));
  const position = axes.map((_, axis) =>
    numberText(shortestDecimal(point[axis], Math.min(cell / 20, width / 2000)), 16),
  );
  return (
    <div className="reading">
      <p>
        <span>{axes.join(', ')}</span>
        {position.join(', ')} {summary.lengthUnit?.factor === 1 && summary.lengthUnit.name}
      </p>
      <p>
        <span>cell</span>level {level}, patch {patch}
      </p>
      <dl>
        {fields.map((name) => {
          const value = values[name];
          const unit = fieldUnit(summary, name);
          return (
            <div key={name}>
              <dt title={name}>{name}</dt>
              <dd title={`${value} ${unitText(unit)}`}>
                {value === null ? 'missing' : numberText(value, digits)}
                {unit?.factor === 1 && <small> {unit.name}</small>}
                {value !== null && unit?.factor !== 1 && shownUnit(unit, units) && (
                  <small> = {quantityText(value, unit, 3)}</small>
                )}
                {Object.hasOwn(coarser, name) && <small> (level {coarser[name]})</small>}
              </dd>
            </div>
          );
        })}
      </dl>
      {unread > 0 && <small>and {unread} more</small>}
    </div>
  );
}
