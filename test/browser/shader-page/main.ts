import { summarise } from '../../../src/amr/summary';
import { buildVolume } from '../../../src/bricks/build-volume';
import { decode } from '../../../src/bricks/encoding';
import { Painter } from '../../../src/render/painter';
import { FINAL_QUALITY } from '../../../src/render/shot';
import { TEXEL_GAIN } from '../../../src/render/volume-pass';
import { completeView } from '../../../src/view/complete-view';
import { spaceOf } from '../../../src/view/space';
import { syntheticDataset } from '../../support/synthetic';

const painters = new Map();

function painterFor(floatFiltering) {
  if (!painters.has(floatFiltering)) {
    const canvas = document.createElement('canvas');
    if (!floatFiltering) {
      const gl = canvas.getContext('webgl2', { preserveDrawingBuffer: true });
      const getExtension = gl.getExtension.bind(gl);
      gl.getExtension = (name) => (name === 'OES_texture_float_linear' ? null : getExtension(name));
    }
    painters.set(floatFiltering, new Painter(canvas));
  }
  return painters.get(floatFiltering);
}

/** Runs the product's bricks and shaders on a synthetic dataset, and returns a row of numbers for each pixel. */
window.shade = async ({
  hierarchy,
  field,
  values,
  view: wanted,
  mode,
  size,
  budget,
  floatFiltering = true,
  ...rest
}) => {
  const dataset = syntheticDataset(hierarchy, values);
  const { volume, survey } = buildVolume(dataset, field, { bytes: 2 ** 28, textureSide: 2048, ...budget });
  const space = spaceOf(summarise(dataset));
  const { view } = completeView(
    { box: false, ...wanted },
    { space, levels: dataset.levels.length, survey, aspect: 1 },
  );
  const shot = { view, space, width: size, height: size, ...FINAL_QUALITY, smallestCell: 0, ...rest };
  const painter = painterFor(floatFiltering);
  painter.setVolume(volume);
  const pixels = (numbers, row) =>
    Array.from({ length: size * size }, (_, n) => row(...numbers.subarray(4 * n, 4 * n + 3)));

  if (mode === 'PICTURE') {
    painter.begin(shot, size, size);
    painter.drawRows(shot, 0, size);
    painter.present(shot, dataset, 1);
    const gl = painter.renderer.getContext();
    const bytes = new Uint8Array(4 * size * size);
    gl.readPixels(0, 0, size, size, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return pixels(bytes, (...rgb) => rgb);
  }
  const { offset, scale } = volume.encoding;
  return pixels(await painter.measure(shot, mode), (sum, drawn, level) =>
    mode === 'VALUE'
      ? [decode(volume.encoding, sum / TEXEL_GAIN), drawn, level]
      : [offset * drawn + (scale * sum) / TEXEL_GAIN, drawn, level].map((each) => each * view.width),
  );
};
