import './transfer.css';
import { Trash2, WandSparkles } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { valueAtShare } from '../../view/scale';
import { MAX_CONTRAST, type OpacityKey } from '../../view/view';
import { changeView, refitOpacity } from '../change-view';
import { Amount } from '../controls/amount';
import { IconButton } from '../controls/icon-button';
import { Section } from '../controls/section';
import { numberText } from '../number-text';
import { HistogramShape } from '../range/histogram-shape';
import { useShown } from '../store';
import { useKeyEditor } from './use-key-editor';

export function OpacityPanel(): ReactNode {
  const view = useShown((shown) => shown.view);
  const { opacity: keys, ramp, contrast } = view;
  const gradient = useId();
  const { selected, canRemove, remove, areaProps, keyProps } = useKeyEditor<OpacityKey>({
    keys,
    placeOf: ({ at, opacity }) => [at, opacity],
    keyAt: ([at, opacity]) => ({ at, opacity }),
    onChange: (opacity) => changeView({ opacity }),
  });
  const points = [{ ...keys[0], at: 0 }, ...keys, { ...keys[keys.length - 1], at: 1 }]
    .map(({ at, opacity }) => `${at},${1 - opacity}`)
    .join(' ');

  const actions = (
    <>
      {selected !== undefined && (
        <IconButton
          label="Delete the opacity key"
          icon={Trash2}
          disabled={!canRemove}
          onClick={() => remove(selected)}
        />
      )}
      <IconButton label="Fit the opacity to this range" icon={WandSparkles} onClick={refitOpacity} />
    </>
  );
  return (
    <Section title="Opacity" actions={actions}>
      <div className="opacity-editor" title="Click to add a key; drag to move it" {...areaProps}>
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
          <linearGradient id={gradient} gradientUnits="userSpaceOnUse" x2="1">
            {ramp.map(({ at, color }, n) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: a key has no identity but its place in the order
              <stop key={n} offset={at} stopColor={color} />
            ))}
          </linearGradient>
          <HistogramShape {...view} />
          <polygon points={`0,1 ${points} 1,1`} fill={`url(#${gradient})`} />
          <polyline points={points} />
        </svg>
        {keys.map(({ at, opacity }, n) => (
          <button
            // biome-ignore lint/suspicious/noArrayIndexKey: as above
            key={n}
            type="button"
            className="opacity-key"
            aria-label={`Opacity key ${n + 1}`}
            title={`${opacity} at ${numberText(valueAtShare(view, at), 3)}`}
            style={{ left: `${100 * at}%`, top: `${100 * (1 - opacity)}%` }}
            {...keyProps(n)}
          />
        ))}
      </div>
      <Amount
        name="density"
        label="Density"
        hint="How thick all of the gas is"
        decades={[-1, contrast + 3]}
        most={1e20}
      />
      <Amount name="emission" label="Emission" hint="How brightly it glows" decades={[-1, 2]} most={1e6} />
      <Amount
        name="contrast"
        label="Contrast"
        hint="How many decades of opacity the curve's height spans"
        most={MAX_CONTRAST}
      />
    </Section>
  );
}
