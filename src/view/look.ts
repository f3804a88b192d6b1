import type { View } from './view';

const LOOK = [
  'scale',
  'min',
  'max',
  'threshold',
  'columnMin',
  'columnMax',
  'surface',
  'ramp',
  'opacity',
  'shells',
  'contrast',
  'density',
  'emission',
  'physical',
] as const;

/** The settings that belong to one field, and make no sense for another. */
export type Look = Pick<View, (typeof LOOK)[number]>;

export function lookOf(view: Look): Look {
  return Object.fromEntries(LOOK.map((name) => [name, view[name]])) as Look;
}

export function withoutLook(view: Partial<View>): Partial<View> {
  return Object.fromEntries(Object.entries(view).filter(([name]) => !LOOK.some((each) => each === name)));
}
