import { LIMITS } from '../../amr/limits';
import { ABSENT, COVERED, SHARED, VOID } from '../../bricks/brick';
import { DESCEND, DRAW, SHOWN, STEP_SHIFT, USE_MASK } from '../../bricks/cache/select-bricks';
import { showsSlice } from '../../view/camera/camera';
import { usesColorField } from '../../view/color-range';
import { heightAt } from '../../view/transfer/transfer-function';
import type { View } from '../../view/view';
import type { FrameParams } from '../frame/frame-params';
import { SCALE_FUNCTIONS, scalesOf, TEXEL_GAIN } from '../frame/scale-terms';
import { glsl } from '../gl/screen-pass';
import { RAMP_SIZE, TABLE_SHIFT, TABLE_WIDTH } from '../gl/textures';
import backdrop from '../shaders/backdrop.glsl?raw';
import cartesianGrid from '../shaders/cartesian-grid.glsl?raw';
import color from '../shaders/color.glsl?raw';
import column from '../shaders/column.frag.glsl?raw';
import counts from '../shaders/counts.glsl?raw';
import curvedFaces from '../shaders/curved-faces.glsl?raw';
import curvedGrid from '../shaders/curved-grid.glsl?raw';
import longSteps from '../shaders/long-steps.glsl?raw';
import output from '../shaders/output.glsl?raw';
import ray from '../shaders/ray.glsl?raw';
import sample from '../shaders/sample.glsl?raw';
import slice from '../shaders/slice.frag.glsl?raw';
import surface from '../shaders/surface.frag.glsl?raw';
import tone from '../shaders/tone.glsl?raw';
import transfer from '../shaders/transfer.glsl?raw';
import tree from '../shaders/tree.glsl?raw';
import volume from '../shaders/volume.frag.glsl?raw';
import walk from '../shaders/walk.glsl?raw';
import { KIND_DEFINES } from './curved-grid';
import { STEEPNESS } from './long-steps';
import { hasUnequalRatios } from './node-table';
import { TRANSFER_SIZE } from './transfer-table';
import type { FieldTextures } from './volume-textures';

/**
 * What a shader writes: the colour, the distance to the visible point and whether there is one, the mode's numbers, or
 * the work that it did (counts.glsl).
 */
const OUTPUTS = { PICTURE: 0, DEPTH: 1, NUMBERS: 2, COUNTS: 3 };
export type ShaderOutput = keyof typeof OUTPUTS;

export const TONE_MAPS = { SOFT: 0, FILMIC: 1, CLIP: 2 };

const MAIN: Record<View['mode'], string> = {
  volume: transfer + volume,
  slice,
  projection: column,
  max: column,
  surface,
};

export const CONSTANTS = {
  ...OUTPUTS,
  ...TONE_MAPS,
  ...SCALE_FUNCTIONS,
  ...KIND_DEFINES,
  ...{ COVERED, SHARED, ABSENT, VOID, DRAW, DESCEND, USE_MASK, SHOWN, STEP_SHIFT },
  ...{ TABLE_SHIFT, TABLE_WIDTH, TRANSFER_SIZE, RAMP_SIZE, TEXEL_GAIN, STEEPNESS },
  LEVELS: LIMITS.levels,
};

/** The preprocessor defines of a frame. A feature that is off is not compiled, so it costs nothing. */
export function definesFor(
  { view, adaptation, exactFiltering }: FrameParams,
  textures: FieldTextures,
  wanted: ShaderOutput,
  hasParticles: boolean,
): Record<string, unknown> {
  const { levels, shape } = textures.volume;
  const scales = scalesOf(view, textures.volume.encoding, textures.color?.layer.encoding);
  const isVolume = view.mode === 'volume';
  return {
    OUTPUT: OUTPUTS[wanted],
    DIMENSIONS: textures.volume.dimensions,
    BRICK_SHIFT: `ivec3(${shape.cells.map(Math.log2)})`,
    GHOST: `ivec3(${shape.ghost})`,
    UNEQUAL_RATIOS: hasUnequalRatios(textures.volume),
    SCALE: scales.field.kind,
    COLOR_SCALE: scales.color.kind,
    OPAQUE_BELOW: isVolume && heightAt(view, 0) > 0,
    ZOOMED: Boolean(adaptation?.fade),
    GAPS: textures.volume.hasGaps,
    MAXIMUM: view.mode === 'max',
    SLICE: showsSlice(view),
    PARTICLES: hasParticles,
    COLOR_FIELD: usesColorField(view) && textures.color !== undefined,
    PHYSICAL: isVolume && view.physical,
    LIT: isVolume && view.light > 0 && wanted !== 'DEPTH',
    EXACT_CELLS: view.interpolation === 'nearest',
    SPLIT_CELLS: levels.some(({ ratio }) => ratio.some((each, axis) => shape.cells[axis] % each !== 0)),
    SHARED_CELLS: textures.volume.hasSharedCells,
    MANUAL_FILTERING: view.mode === 'surface' || Boolean(exactFiltering) || !textures.filtered,
    CURVED: textures.curved !== undefined,
    ...textures.curved?.defines,
  };
}

export function sourceFor({ mode }: View, { curved }: FieldTextures): string {
  const grid = curved ? curvedFaces + curvedGrid : cartesianGrid;
  const main = MAIN[mode].replace('#include <walk>', longSteps + walk);
  return glsl(
    withCachedUniforms([counts, tree, sample, ray, grid, color, tone, backdrop, output, main].join('\n')),
  );
}

const PLAIN_UNIFORM = /^uniform (\w+) (\w+);$/gm;

/**
 * Makes a shader read each plain uniform once, at its start. SwiftShader otherwise loads it, with a bounds check,
 * at every use in every turn of a loop. A GPU's compiler undoes the copies.
 */
export function withCachedUniforms(source: string): string {
  const uniforms = [...source.matchAll(PLAIN_UNIFORM)].filter(([, type]) => !type.includes('sampler'));
  const body = uniforms.reduce((text, [declaration]) => text.replace(declaration, ''), source);
  return [
    ...uniforms.map(([declaration, type, name]) => `${declaration} ${type} ${name}Copy;`),
    `void copyUniforms() { ${uniforms.map(([, , name]) => `${name}Copy = ${name};`).join(' ')} }`,
    ...uniforms.map(([, , name]) => `#define ${name} ${name}Copy`),
    body.replace('void main() {', 'void main() {\n  copyUniforms();'),
  ].join('\n');
}
