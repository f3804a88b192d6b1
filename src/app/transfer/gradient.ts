import type { RampKey } from '../../view/view';

export function gradientOf(ramp: readonly RampKey[]): string {
  const stops = [ramp[0], ...ramp].map(({ at, color }) => `${color} ${100 * at}%`);
  return `linear-gradient(to right, ${stops.join(', ')})`;
}
