import * as v from 'valibot';
import { LIMITS } from '../amr/limits';

export const MAX_KEYS = 64;

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const between = (low: number, high: number): v.GenericSchema<number> =>
  v.pipe(finite, v.minValue(low), v.maxValue(high));
const level = v.pipe(between(0, LIMITS.levels - 1), v.integer());

const rampKey = v.object({
  at: between(0, 1),
  color: v.pipe(v.string(), v.regex(/^#[0-9a-f]{6}$/i), v.toLowerCase()),
});
const opacityKey = v.object({ at: between(0, 1), opacity: between(0, 1) });

function keysOf<Key extends { at: number }>(key: v.GenericSchema<Key>): v.GenericSchema<Key[]> {
  return v.pipe(
    v.array(key),
    v.minLength(1),
    v.maxLength(MAX_KEYS),
    v.transform((keys) => keys.toSorted((a, b) => a.at - b.at)),
  );
}

export const MAX_CONTRAST = 16;

/** docs/link-format.md says what each setting means. */
const viewSchema = v.object({
  field: v.pipe(v.string(), v.nonEmpty()),
  scale: v.picklist(['linear', 'log', 'symlog']),
  min: finite,
  max: finite,
  threshold: positive,
  ramp: keysOf(rampKey),
  opacity: keysOf(opacityKey),
  contrast: between(0, MAX_CONTRAST),
  density: between(0, 1e20),
  emission: between(0, 1e6),
  minLevel: level,
  maxLevel: level,
  outlines: v.boolean(),
  box: v.boolean(),
  interpolation: v.picklist(['linear', 'nearest']),
  center: v.strictTuple([finite, finite, finite]),
  width: positive,
  azimuth: finite,
  elevation: between(-90, 90),
});

/** Everything that decides the picture, as plain data. */
export type View = v.InferOutput<typeof viewSchema>;
export type RampKey = View['ramp'][number];
export type OpacityKey = View['opacity'][number];
export type Range = Pick<View, 'scale' | 'min' | 'max' | 'threshold'>;
export type TransferFunction = Pick<View, 'ramp' | 'opacity' | 'contrast' | 'density'>;
/** The settings that belong to one field. */
export type Look = Range & TransferFunction & Pick<View, 'emission'>;
export type Camera = Pick<View, 'center' | 'width' | 'azimuth' | 'elevation'>;

export const SETTINGS = Object.keys(viewSchema.entries) as (keyof View)[];

export function isSetting(name: string): name is keyof View {
  return Object.hasOwn(viewSchema.entries, name);
}

export interface Checked {
  valid: Partial<View>;
  /** The names of the settings that are not. */
  dropped: string[];
}

/** Tests each setting on its own, so that one bad value does not take the others with it. */
export function checkSettings(part: Record<string, unknown>): Checked {
  const valid: Record<string, unknown> = {};
  const dropped: string[] = [];
  for (const [name, value] of Object.entries(part)) {
    const result = isSetting(name) ? v.safeParse(viewSchema.entries[name], value) : undefined;
    if (result?.success) valid[name] = result.output;
    else dropped.push(name);
  }
  return { valid, dropped };
}

const LOOK = [
  'scale',
  'min',
  'max',
  'threshold',
  'ramp',
  'opacity',
  'contrast',
  'density',
  'emission',
] as const;

export function lookOf(view: Look): Look {
  return Object.fromEntries(LOOK.map((name) => [name, view[name]])) as Look;
}

export function withoutLook(view: Partial<View>): Partial<View> {
  return Object.fromEntries(Object.entries(view).filter(([name]) => !LOOK.some((each) => each === name)));
}
