import { Range, Root, Thumb, Track } from '@radix-ui/react-slider';
import type { ReactNode } from 'react';

interface Props {
  /** One for each thumb. */
  labels: string[];
  values: number[];
  /** What a screen reader says in place of the positions. */
  texts?: string[];
  min: number;
  max: number;
  step: number;
  stepsApart?: number;
  onChange(values: number[]): void;
}

export function Slider({ labels, values, texts, min, max, step, stepsApart, onChange }: Props): ReactNode {
  return (
    <Root
      className="slider"
      {...{ min, max, step }}
      minStepsBetweenThumbs={stepsApart}
      value={values.map((value) => Math.max(min, Math.min(max, value)))}
      onValueChange={onChange}
    >
      <Track className="slider-track">
        <Range className="slider-range" />
      </Track>
      {labels.map((label, n) => (
        <Thumb key={label} className="slider-thumb" aria-label={label} aria-valuetext={texts?.[n]} />
      ))}
    </Root>
  );
}
