import type { ReactNode } from 'react';
import { changeView } from '../change-view';
import { NumberBox } from '../controls/number-box';
import { Slider } from '../controls/slider';
import { useShown } from '../store';

const [NARROWEST, WIDEST] = [0.002, 1];

export function ShellWidth({ index }: { index: number }): ReactNode {
  const shells = useShown(({ view }) => view.shells);
  const { width } = shells[index];
  const set = (value: number): void =>
    changeView({ shells: shells.with(index, { ...shells[index], width: value }) });
  return (
    <div className="row" title="The shell's standard deviation, as a share of the range">
      <span className="row-label">Width</span>
      <Slider
        labels={['Width of the shell']}
        values={[Math.log10(width)]}
        texts={[String(width)]}
        {...{ min: -2.7, max: -0.5, step: 0.05 }}
        onChange={([position]) => set(Number((10 ** position).toPrecision(2)))}
      />
      <NumberBox
        label="Width of the shell, as a number"
        value={width}
        objection={(typed) =>
          typed >= NARROWEST && typed <= WIDEST ? undefined : `It must be from ${NARROWEST} to ${WIDEST}.`
        }
        onChange={set}
      />
    </div>
  );
}
