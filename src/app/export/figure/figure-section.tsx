import './figure.css';
import type { ReactNode } from 'react';
import { sizeProblem } from '../../../view/figure-size';
import { NumberBox } from '../../controls/number-box';
import { Section } from '../../controls/section';
import { theViewer } from '../../stage/the-viewer';
import { FigureActions } from './figure-actions';
import { useFigureForm } from './figure-form';
import { ViewFileButtons } from './view-file-buttons';

const SIZES: Record<string, [number, number]> = {
  'Full HD': [1920, 1080],
  '4K': [3840, 2160],
  '8K': [7680, 4320],
  'Small square': [1024, 1024],
  'Square for print': [2048, 2048],
  'Poster square': [8192, 8192],
};
const SCREEN_TIMES = { 'As on screen': 1, 'Twice the screen': 2 };
const SWITCHES = {
  colorBar: 'Colour bar',
  scaleBar: 'Scale bar',
  axes: 'Axes',
  caption: 'Name and time',
  transparent: 'Transparent',
};

const set = useFigureForm.setState;

function presets(): [name: string, size: number[]][] {
  const { pixels } = theViewer();
  const ofScreen = Object.entries(SCREEN_TIMES).map(([name, times]): [string, number[]] => [
    name,
    pixels.map((side) => times * side),
  ]);
  return [...Object.entries(SIZES), ...ofScreen].filter(
    ([, [width, height]]) => !sizeProblem({ width, height }),
  );
}

export function FigureSection(): ReactNode {
  const form = useFigureForm();
  const sizes = presets();
  const [preset = ''] =
    sizes.find(([, [width, height]]) => width === form.width && height === form.height) ?? [];
  const side = (name: 'width' | 'height'): ReactNode => (
    <NumberBox
      label={`Figure ${name} in pixels`}
      value={form[name]}
      objection={(typed) => sizeProblem({ ...form, [name]: typed })}
      onChange={(typed) => set({ [name]: typed })}
    />
  );
  return (
    <Section title="Figure">
      <div className="row figure-size">
        <span className="row-label">Size</span>
        <select
          aria-label="Size of the figure"
          value={preset}
          onChange={({ target }) => {
            const [width, height] = new Map(presets()).get(target.value) ?? [form.width, form.height];
            set({ width, height });
          }}
        >
          {!preset && <option value="">Custom</option>}
          {sizes.map(([name]) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </div>
      <div className="row spread">
        <span className="row-label">Pixels</span>
        {side('width')} × {side('height')}
      </div>
      <div className="figure-switches">
        {(Object.keys(SWITCHES) as (keyof typeof SWITCHES)[]).map((name) => (
          <label key={name} className="check">
            <input
              type="checkbox"
              aria-label={`${SWITCHES[name]} in the figure`}
              checked={form[name]}
              onChange={() => set({ [name]: !form[name] })}
            />
            {SWITCHES[name]}
          </label>
        ))}
      </div>
      <FigureActions />
      <ViewFileButtons />
    </Section>
  );
}
