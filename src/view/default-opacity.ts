import type { Look } from './look';
import { colorAt, extinctionShare, opacityAt } from './transfer-function';
import { MAX_CONTRAST, type OpacityKey, type RampKey } from './view';

// The histogram is pictured as one ball: the values furthest from the background in the middle, each bin a shell.

/** Values are clear until less than this share of the volume lies beyond them. */
const CLEAR_SHARE = 0.6;
/** A ball's size goes with its volume to the power 1/3. Sheets and filaments are a little thinner. */
const THINNESS = 0.36;
/** The optical depth from outside to the middle of the ball, and what each decade of radius may add to it. */
const DEPTH = 0.9;
const DEPTH_PER_DECADE = 0.2;
/** The light, in the brightest channel, of a ray that passes the middle at this share of the domain. */
const BRIGHTNESS = 1.25;
const MISS_DISTANCE = 0.02;
const MOST_KEYS = 9;

const FRONT: OpacityKey[] = [
  { at: 0.05, opacity: 0 },
  { at: 0.7, opacity: 1 },
  { at: 0.9, opacity: 0.008 },
];

const round = (value: number, digits: number): number => Number(value.toFixed(digits));
const twoDigits = (value: number): number => Number(value.toPrecision(2));
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const radiusOf = (share: number): number => Math.cbrt((3 * share) / (4 * Math.PI));

/** The few keys that follow a sampled curve best. Its clear part stays exactly clear, since a haze would hide the rest. */
function fitKeys(heights: readonly number[]): OpacityKey[] {
  const last = heights.length - 1;
  const keyAt = (bin: number): OpacityKey => ({ at: round(bin / last, 3), opacity: round(heights[bin], 3) });
  const ends = new Set([0, heights.indexOf(0), heights.lastIndexOf(0), last].filter((bin) => bin >= 0));
  const keys = [...ends].map(keyAt);
  while (keys.length < MOST_KEYS) {
    const errors = heights.map((height, bin) => Math.abs(opacityAt(keys, bin / last) - height));
    const worst = Math.max(...errors);
    if (worst < 0.06) break;
    keys.push(keyAt(errors.indexOf(worst)));
    keys.sort((a, b) => a.at - b.at);
  }
  return keys;
}

interface Shell {
  at: number;
  outer: number;
  inner: number;
}

/** From the outside in. */
function shellsOf(volume: readonly number[], background: number): Shell[] {
  const bins = [...volume.keys()].sort((a, b) => Math.abs(b - background) - Math.abs(a - background));
  const total = sum(volume);
  let inside = 0;
  return bins
    .map((bin) => {
      const inner = radiusOf(inside / total);
      inside += volume[bin];
      return { at: bin / (volume.length - 1), inner, outer: radiusOf(inside / total) };
    })
    .reverse();
}

function lightThrough(
  shells: readonly Shell[],
  extinction: (at: number) => number,
  ramp: readonly RampKey[],
): number {
  const halfChord = (radius: number): number => Math.sqrt(Math.max(0, radius ** 2 - MISS_DISTANCE ** 2));
  let light = 0;
  let transmittance = 1;
  for (const { at, outer, inner } of [...shells, ...shells.toReversed()]) {
    const absorbed = -transmittance * Math.expm1(-extinction(at) * (halfChord(outer) - halfChord(inner)));
    light += absorbed * (Math.max(...colorAt(ramp, at)) / 255) ** 2.2;
    transmittance -= absorbed;
  }
  return light;
}

/** The less volume lies beyond a value, the higher its extinction. */
function wantedExtinction(volume: readonly number[], background: number): number[] {
  const total = sum(volume);
  const rarest = Math.min(...volume.filter((share) => share > 0));
  const distance = (bin: number): number => Math.abs(bin - background);
  const furthest = Math.max(distance(0), distance(volume.length - 1));
  const beyond = (least: number): number => sum(volume.filter((_, bin) => distance(bin) >= least));

  // Between two large even regions, such as fuel and ash, the front is what there is to see.
  if (beyond(0.9 * furthest) > 0.15 * total) {
    return volume.map((_, bin) => opacityAt(FRONT, distance(bin) / furthest));
  }
  // Two bins of margin keep an even background clear.
  return volume.map((_, bin) =>
    Math.max(0, (Math.max(beyond(distance(bin) - 2), rarest) / total / CLEAR_SHARE) ** -THINNESS - 1),
  );
}

/**
 * Makes each structure about equally opaque, whatever its size.
 * `volume` is a histogram of the range. Undefined if it shows no structure.
 */
export function defaultOpacity(
  volume: readonly number[],
  background: number,
  ramp: readonly RampKey[],
): Pick<Look, 'opacity' | 'contrast' | 'density' | 'emission'> | undefined {
  const wanted = wantedExtinction(volume, background);
  const highest = Math.max(...wanted);
  if (!(highest > 0 && Number.isFinite(highest))) return undefined;

  const contrast = Math.min(MAX_CONTRAST, round(Math.log10(1 + highest), 1));
  const opacity = fitKeys(wanted.map((each) => Math.log1p(each) / Math.log1p(highest)));
  const share = (at: number): number => extinctionShare(opacityAt(opacity, at), contrast);
  const shells = shellsOf(volume, background);
  const depth = DEPTH + DEPTH_PER_DECADE * contrast;
  const density = twoDigits(depth / sum(shells.map(({ at, outer, inner }) => share(at) * (outer - inner))));
  const light = lightThrough(shells, (at) => density * share(at), ramp);
  return { opacity, contrast, density, emission: twoDigits(Math.max(1, Math.min(5, BRIGHTNESS / light))) };
}
