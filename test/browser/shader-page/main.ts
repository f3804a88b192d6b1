import { summarise } from '../../../src/analysis/dataset-summary';
import { buildColorLayer, buildVolume } from '../../../src/bricks/build/build-volume';
import { decode } from '../../../src/bricks/encoding';
import { buildCloud } from '../../../src/bricks/particle-cloud';
import { FINAL_QUALITY } from '../../../src/render/frame/frame-params';
import { TEXEL_GAIN } from '../../../src/render/frame/scale-terms';
import { adaptationIn, fieldLayer } from '../../../src/render/frame/scene';
import { Renderer } from '../../../src/render/renderer';
import { spaceOf } from '../../../src/view/camera/camera';
import { completeView } from '../../../src/view/defaults/complete-view';
import { syntheticDataset, withParticles } from '../../support/synthetic';

const renderers = new Map();

function rendererFor(floatFiltering) {
  if (!renderers.has(floatFiltering)) {
    const canvas = document.createElement('canvas');
    if (!floatFiltering) {
      const gl = canvas.getContext('webgl2', { preserveDrawingBuffer: true });
      const getExtension = gl.getExtension.bind(gl);
      gl.getExtension = (name) => (name === 'OES_texture_float_linear' ? null : getExtension(name));
    }
    renderers.set(floatFiltering, new Renderer(canvas));
  }
  return renderers.get(floatFiltering);
}

async function withArraysFetched(value) {
  if (value?.arrayType) return new window[value.arrayType](await (await fetch(value.file)).arrayBuffer());
  if (value && typeof value === 'object')
    await Promise.all(
      Object.keys(value).map(async (key) => {
        value[key] = await withArraysFetched(value[key]);
      }),
    );
  return value;
}

window.hold = async (field) => {
  window.held = await withArraysFetched(field);
};

let lastBuilt = {};

/** Most tests draw one volume several times. */
function synthetic(hierarchy, values, field, budget) {
  const key = JSON.stringify([hierarchy, field, budget, Object.entries(values ?? {}).join()]);
  if (lastBuilt.key === key) return lastBuilt;
  const dataset = syntheticDataset(hierarchy, values);
  const built = buildVolume(dataset, field, { bytes: 2 ** 28, textureSide: 2048, ...budget });
  lastBuilt = { ...built, key, dataset, summary: summarise(dataset) };
  return lastBuilt;
}

const MODES = { INTEGRAL: 'projection', VALUE: 'slice', MAXIMUM: 'max', NORMAL: 'surface', LIGHT: 'volume' };

/**
 * Runs the product's bricks and shaders on a synthetic hierarchy, or else on the field in `window.held`, and returns
 * a row of numbers for each pixel. `mode` is PICTURE, COUNTS, or one of MODES for that mode's own numbers.
 */
window.shade = async (request) => {
  const {
    hierarchy,
    field,
    values,
    view: wanted,
    mode,
    size,
    budget,
    particles,
    floatFiltering = true,
    orthographic = false,
    ...rest
  } = request;
  const { dataset, volume, fieldSummary, summary } = hierarchy
    ? synthetic(hierarchy, values, field, budget)
    : window.held;
  const color = wanted.colorField ? buildColorLayer(dataset, wanted.colorField, volume) : undefined;
  const space = spaceOf(summary, volume.mapping);
  const constraints = {
    space,
    levels: summary.levels.length,
    fieldSummary,
    colorSummary: color?.fieldSummary,
    aspect: 1,
  };
  const { view } = completeView(
    { box: false, orthographic, mode: MODES[mode] ?? 'volume', ...wanted },
    constraints,
  );
  const stars = { set: 'stars', sizeBy: view.particleSizeBy, colorBy: view.particleColorBy };
  const layers = [
    fieldLayer(volume, fieldSummary.distribution, color?.layer),
    { kind: 'outlines', patches: dataset },
    ...(particles
      ? [{ kind: 'particles', cloud: buildCloud(withParticles(dataset, particles), stars) }]
      : []),
  ];
  const scene = { space, layers };
  const frame = { scene, view, space, width: size, height: size, ...FINAL_QUALITY, smallestCell: 0, ...rest };
  if (wanted.followZoom) frame.adaptation = adaptationIn(scene, view);
  const renderer = rendererFor(floatFiltering);
  renderer.pool.hold(renderer, scene);
  const pixels = (numbers, row) =>
    Array.from({ length: size * size }, (_, n) => row(...numbers.subarray(4 * n, 4 * n + 4)));

  if (mode === 'PICTURE') {
    renderer.screen.fit(frame, size, size, 1);
    renderer.begin(frame);
    while (renderer.drawMoreParticles(frame));
    renderer.drawRows(frame, 0, size);
    renderer.present(frame, 1);
    const gl = renderer.webgl.getContext();
    const bytes = new Uint8Array(4 * size * size);
    gl.readPixels(0, 0, size, size, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return pixels(bytes, (...rgba) => rgba.slice(0, 3));
  }
  const value = (number, { encoding } = volume) => decode(encoding, number / TEXEL_GAIN);
  const rows = {
    VALUE: (texel, drawn, level) => [value(texel), drawn, level],
    MAXIMUM: (texel, length) => [value(texel), length * view.width],
    INTEGRAL: (sum, length, level, mean) => [
      ...[(volume.encoding.scale * sum) / TEXEL_GAIN, length, level].map((each) => each * view.width),
      value(mean, color?.layer),
    ],
  };
  return pixels(
    await renderer.measure(frame, mode === 'COUNTS' ? mode : 'NUMBERS'),
    rows[mode] ?? ((...numbers) => numbers),
  );
};
