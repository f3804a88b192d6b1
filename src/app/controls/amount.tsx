import type { ReactNode } from 'react';
import type { View } from '../../view/view';
import { changeView } from '../change-view';
import { numberText } from '../number-text';
import { useShown } from '../store';
import { NumberBox } from './number-box';
import { Slider } from './slider';

interface Props {
  name: { [Name in keyof View]: View[Name] extends number ? Name : never }[keyof View];
  label: string;
  hint: string;
  /** The slider's ends, plain or as powers of ten, if they are not those of what can be typed. */
  ends?: [number, number];
  decades?: [number, number];
  least?: number;
  most: number;
  step?: number;
}

/** A number of the view, with a slider and a box. */
export function Amount({ name, label, hint, ends, decades, least = 0, most, step = 0.05 }: Props): ReactNode {
  const value = useShown(({ view }) => view[name]);
  const set = (amount: number): void => changeView({ [name]: amount });
  const [min, max] = decades ?? ends ?? [least, most];
  return (
    <div className="row" title={hint}>
      <span className="row-label">{label}</span>
      <Slider
        labels={[label]}
        values={[decades ? Math.log10(value) : value]}
        texts={[numberText(value)]}
        {...{ min, max, step }}
        onChange={([position]) => set(decades ? Number((10 ** position).toPrecision(2)) : position)}
      />
      <NumberBox
        label={`${label} value`}
        value={value}
        objection={(typed) =>
          typed >= least && typed <= most ? undefined : `It must be from ${least} to ${numberText(most)}.`
        }
        onChange={set}
      />
    </div>
  );
}
