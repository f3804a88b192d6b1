import { decode } from '../bricks/encoding';
import { usesColorField } from '../view/color-range';
import type { View } from '../view/view';
import { TEXEL_GAIN } from './scale-terms';
import type { Scene } from './scene';

/** From the NUMBERS of slice.frag.glsl or column.frag.glsl: the value that each drawn pixel's colour stands for. */
export function valuesOf(
  numbers: Float32Array,
  view: View,
  { volume, color }: Pick<Scene, 'volume' | 'color'>,
): number[] {
  const values: number[] = [];
  for (let at = 0; at < numbers.length; at += 4) {
    if (!(numbers[at + 1] > 0)) continue;
    const texel = numbers[at] / TEXEL_GAIN;
    if (color && usesColorField(view)) {
      if (texel !== 0) values.push(decode(color.encoding, numbers[at + 3] / TEXEL_GAIN));
    } else
      values.push(
        view.mode === 'projection'
          ? texel * volume.encoding.scale * view.width
          : decode(volume.encoding, texel),
      );
  }
  return values;
}
