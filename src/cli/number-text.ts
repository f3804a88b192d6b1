export const countText = (count: number): string => count.toLocaleString('en');

export function numberText(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

export function rangeText(min: readonly number[], max: readonly number[]): string {
  return min.map((low, axis) => `[${numberText(low)}, ${numberText(max[axis])}]`).join(' x ');
}
