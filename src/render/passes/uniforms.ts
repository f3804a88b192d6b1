import { Color } from 'three';
import { LIMITS } from '../../amr/limits';
import { dot, type Vec3 } from '../../amr/vec3';
import { bricksAcross } from '../../bricks/brick';
import { basisOf, clipBounds, sliceNormalOf } from '../../view/camera/camera';
import { normalizerOf } from '../../view/scale';
import { UNADAPTED } from '../../view/transfer/follow-zoom';
import { basisMatrix, convergenceOf, type Lattices, toViewCoordinates } from '../frame/frame-geometry';
import { BACKGROUNDS, type FrameParams, tileOf } from '../frame/frame-params';
import { extinctionUnitOf, scalesOf, TEXEL_GAIN } from '../frame/scale-terms';
import { TONE_MAPS } from './programs';
import type { FieldTextures } from './volume-textures';

// The uniforms of each shader file, from a frame.
type Uniforms = Record<string, unknown>;

function perLevel(numbers: readonly number[]): Float32Array {
  const array = new Float32Array(3 * LIMITS.levels);
  array.set(numbers);
  return array;
}

export function treeUniforms(
  { volume, nodes, masks, values, color }: FieldTextures,
  lattices: Lattices,
): Uniforms {
  return {
    uNodes: nodes.nodes,
    uLinks: nodes.links,
    uFirstNeighbor: volume.tree.children.length,
    uMasks: masks.texture,
    uValues: values.texture,
    uColorValues: (color?.values ?? values).texture,
    uTexelSize: values.size.map((texels) => 1 / texels),
    uLastRootCell: volume.rootCells.map((cells) => cells - 1),
    uRootGrid: bricksAcross(volume.shape, volume.rootCells).slice(0, 2),
    uRootCellsPerUnit: lattices.cellsPerUnit.slice(0, 3),
    uFractions: perLevel(lattices.fractions),
  };
}

export function rayUniforms(frame: FrameParams): Uniforms {
  const { view, space, width, height, magnification = 1 } = frame;
  const { min, max } = clipBounds(view, space);
  const [low, high] = [min, max].map((corner) => toViewCoordinates(frame, corner));
  if (space.flat) [low[2], high[2]] = [-1, 1];
  const normal = sliceNormalOf(view, space);
  const slicePoint: Vec3 =
    view.slicePoint && !space.flat ? toViewCoordinates(frame, view.slicePoint) : [0, 0, 0];
  return {
    uBasis: basisMatrix(frame),
    uPixelSize: 1 / Math.min(width, height),
    uMiddlePixel: [width / 2, height / 2],
    uFirstPixel: tileOf(frame).slice(0, 2),
    uConvergence: convergenceOf(frame),
    uClipLow: low,
    uClipHigh: high,
    uSlice: [...normal, dot(normal, slicePoint)],
    uCellEdges: view.cellEdges ? magnification : 0,
    uSamplesPerCell: frame.samplesPerCell,
  };
}

export function lookUniforms(frame: FrameParams, { volume, color }: FieldTextures): Uniforms {
  const { view, shadowRays, transparent = false, adaptation = UNADAPTED } = frame;
  const { offset, scale } = volume.encoding;
  const scales = scalesOf(view, volume.encoding, color?.layer.encoding);
  const light = { ...view, azimuth: view.lightAzimuth, elevation: view.lightElevation };
  return {
    uScale: scales.field.terms,
    uColorScale: scales.color.terms,
    uTexelOffset: (offset / scale) * TEXEL_GAIN,
    uSurface: normalizerOf(view)(view.surface ?? view.max),
    uExtinctionUnit: extinctionUnitOf(frame, volume.encoding),
    uFog: adaptation.fog,
    uFade: adaptation.fade,
    uEmission: view.emission * adaptation.glow,
    uAbsorption: view.absorption,
    uLight: view.light,
    uToLight: basisOf(light, false).back,
    uShadowRays: shadowRays,
    uExposure: 2 ** view.exposure,
    uToneMap: TONE_MAPS[view.toneMap.toUpperCase() as keyof typeof TONE_MAPS],
    uBackground: new Color(BACKGROUNDS[view.background]).toArray(),
    uTransparent: transparent,
    uWhiteBackground: view.background === 'white',
  };
}
