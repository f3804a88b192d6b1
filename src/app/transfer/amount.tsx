import type { ReactNode } from 'react';
import { changeView } from '../change-view';
import { NumberBox } from '../controls/number-box';
import { Slider } from '../controls/slider';
import { numberText } from '../number-text';
import { useShown } from '../store';

interface Props {
  name: 'density' | 'emission' | 'contrast';
  label: string;
  hint: string;
  /** The slider's ends as powers of ten. Without them it is linear. */
  decades?: [number, number];
  most: number;
}

export function Amount({ name, label, hint, decades, most }: Props): ReactNode {
  const value = useShown(({ view }) => view[name]);
  const set = (amount: number): void => changeView({ [name]: amount });
  const [min, max] = decades ?? [0, most];
  return (
    <div className="row" title={hint}>
      <span className="row-label">{label}</span>
      <Slider
        labels={[label]}
        values={[decades ? Math.log10(value) : value]}
        texts={[numberText(value)]}
        {...{ min, max, step: 0.05 }}
        onChange={([position]) => set(decades ? Number((10 ** position).toPrecision(2)) : position)}
      />
      <NumberBox
        label={`${label} value`}
        value={value}
        objection={(typed) =>
          typed >= 0 && typed <= most ? undefined : `It must be from 0 to ${numberText(most)}.`
        }
        onChange={set}
      />
    </div>
  );
}
