import type { FieldSurvey } from '../amr/field-survey';
import { defaultLook } from './default-look';
import { lookOf } from './look';
import { RAMPS } from './ramps';
import { opacityAt } from './transfer-function';
import type { OpacityKey, RampKey, Shell, View } from './view';

const SMOKE: RampKey[] = ['#8fa3c8', '#c9cfdc', '#f3dfc4', '#ffb070', '#ff7a3d'].map((color, n) => ({
  at: n / 4,
  color,
}));
const SHELL_WIDTH = 0.012;

const twoDigits = (value: number): number => Number(value.toPrecision(2));

/** Evenly through the part of the range that the curve shows, each as opaque as the curve is there. */
function shellsUnder(curve: readonly OpacityKey[]): Shell[] {
  const visible = Array.from({ length: 101 }, (_, n) => n / 100).filter((at) => opacityAt(curve, at) > 0.1);
  const places = new Set(
    [0.06, 0.25, 0.44, 0.63, 0.82].map((share) => visible[Math.floor(share * visible.length)] ?? 0.5),
  );
  return [...places].map((at) => ({
    at,
    opacity: Number(opacityAt(curve, at).toFixed(2)),
    width: SHELL_WIDTH,
  }));
}

type Glow = Pick<View, 'opacity' | 'density' | 'emission' | 'ramp'>;

/** Each starts from the first picture's glow, which fits the data. */
const LOOKS = {
  Glow: (): Partial<View> => ({}),
  Smoke: ({ density }: Glow): Partial<View> => ({
    density: twoDigits(7 * density),
    emission: 0.015,
    light: 1.9,
    toneMap: 'filmic',
    ramp: SMOKE,
  }),
  Shells: ({ opacity, density, emission }: Glow): Partial<View> => ({
    shells: shellsUnder(opacity),
    opacity: [0, 1].map((at) => ({ at, opacity: 0 })),
    density: twoDigits(6 * density),
    emission: twoDigits(1.2 * emission),
  }),
  'X-ray': ({ emission }: Glow): Partial<View> => ({
    absorption: 0,
    emission: twoDigits(1.1 * emission),
    toneMap: 'filmic',
    ramp: RAMPS.Ice,
  }),
};

export type LookName = keyof typeof LOOKS;
export const LOOK_NAMES = Object.keys(LOOKS) as LookName[];

/** Keeps the range, and a ramp that the user chose or that shows a sign. */
export function withLook(name: LookName, view: View, survey: FieldSurvey): View {
  const glow = defaultLook(survey, false, lookOf(view));
  const plain = { absorption: 1, light: 0, exposure: 0, toneMap: 'soft' } as const;
  const styled = { ...view, ...glow, ...plain, ...LOOKS[name](glow) };
  const isOurs = [RAMPS.Nebula, RAMPS.Ice, SMOKE].some(
    (ramp) => JSON.stringify(ramp) === JSON.stringify(view.ramp),
  );
  return isOurs && !view.colorField ? styled : { ...styled, ramp: view.ramp };
}
