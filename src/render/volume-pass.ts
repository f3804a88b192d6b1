import {
  Color,
  type IUniform,
  type RawShaderMaterial,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { LIMITS } from '../amr/limits';
import { atlasSize } from '../bricks/atlas';
import { ABSENT, COVERED, SHARED } from '../bricks/brick';
import { decode } from '../bricks/encoding';
import { DESCEND, DRAW, selectBricks, USE_MASK } from '../bricks/select';
import { longestSide } from '../view/camera';
import { shareOf } from '../view/scale';
import { filtersFloats } from './context';
import { SCALE_FUNCTIONS, scaleTerms } from './scale-terms';
import { drawScreen, glsl, screenMaterial } from './screen-pass';
import march from './shaders/march.frag.glsl?raw';
import plane from './shaders/plane.frag.glsl?raw';
import ray from './shaders/ray.glsl?raw';
import sample from './shaders/sample.glsl?raw';
import transfer from './shaders/transfer.glsl?raw';
import tree from './shaders/tree.glsl?raw';
import { BACKGROUND, type Shot } from './shot';
import { basisMatrix, convergenceOf, fromCentre, latticesOf, smallestCellOf } from './shot-geometry';
import { TRANSFER_SIZE, TransferTable } from './transfer-table';
import { TABLE_SHIFT, TABLE_WIDTH, type VolumeTextures } from './volume-textures';

/** What a pixel gets; the two fragment shaders say more. */
const MODES = { PICTURE: 0, INTEGRAL: 1, DEPTH: 2, VALUE: 3 };
export type Mode = keyof typeof MODES;

/** Texels lie near the top of float32's range, where their sums would overflow. */
export const TEXEL_GAIN = 2 ** -60;

const CONSTANTS = {
  ...MODES,
  ...SCALE_FUNCTIONS,
  ...{ COVERED, SHARED, ABSENT, DRAW, DESCEND, USE_MASK },
  ...{ TABLE_SHIFT, TABLE_WIDTH, TRANSFER_SIZE, TEXEL_GAIN },
  LEVELS: LIMITS.levels,
};

/** Draws a volume. `prepare` does the work for a shot once; `draw` can then be called strip by strip. */
export class VolumePass {
  private readonly transferTable: TransferTable;
  private readonly materials = new Map<string, RawShaderMaterial>();
  private readonly uniforms: Record<string, IUniform> = {};
  private material?: RawShaderMaterial;

  constructor(private readonly renderer: WebGLRenderer) {
    this.transferTable = new TransferTable(filtersFloats(renderer));
  }

  /** `firstPixel` is the pixel of the shot that lands in the target's corner. */
  prepare(textures: VolumeTextures, shot: Shot, mode: Mode, firstPixel: [number, number] = [0, 0]): void {
    const { volume } = textures;
    const { view, space } = shot;
    this.transferTable.update(view, space.flat);

    const share = shareOf(view);
    const isVisible = (low: number, high: number): boolean =>
      this.transferTable.isVisible(share(decode(volume.encoding, low)), share(decode(volume.encoding, high)));
    const flags = selectBricks(volume, {
      minLevel: Math.min(view.minLevel, volume.levels.length - 1),
      maxLevel: view.maxLevel,
      isVisible: mode === 'INTEGRAL' || mode === 'VALUE' ? () => true : isVisible,
      smallestCell: smallestCellOf(shot, volume),
    });
    const lattices = latticesOf(shot, volume);
    textures.writeNodes(flags, lattices.points);

    const pixel = 1 / Math.min(shot.width, shot.height);
    const [low, high] = [space.min, space.max].map((corner) => fromCentre(shot, corner));
    if (space.flat) [low[2], high[2]] = [-1, 1];
    const { kind, terms } = scaleTerms(view, volume.encoding);
    this.setUniforms({
      uNodes: textures.nodes,
      uChildren: textures.children,
      uMasks: textures.masks,
      uValues: textures.values,
      uTexelSize: atlasSize(volume.values).map((texels) => 1 / texels),
      uBrickShift: volume.shape.cells.map(Math.log2),
      uGhost: volume.shape.ghost,
      uRootCells: volume.rootCells,
      uRootAnchor: lattices.points[0],
      uFraction: perLevel(lattices.fractions),
      uCellsPerUnit: perLevel(lattices.cellsPerUnit),
      uBasis: basisMatrix(shot),
      uScreen: [
        pixel,
        pixel,
        (firstPixel[0] - shot.width / 2) * pixel,
        (firstPixel[1] - shot.height / 2) * pixel,
      ],
      uConvergence: convergenceOf(shot),
      uDomainLow: low,
      uDomainHigh: high,
      uSamplesPerCell: shot.samplesPerCell,
      uTransfer: this.transferTable.texture,
      uBelowRange: this.transferTable.endEntry('below'),
      uAboveRange: this.transferTable.endEntry('above'),
      uScale: kind,
      uScaleTerms: terms,
      uExtinctionUnit: (view.density * view.width) / longestSide(space),
      uEmission: view.emission,
      uBackground: new Color(BACKGROUND).toArray(),
    });
    const inPlane = space.flat || mode === 'VALUE';
    this.material = this.materialFor(inPlane, {
      MODE: MODES[mode],
      EXACT_CELLS: view.interpolation === 'nearest',
      SHARED_CELLS: volume.hasSharedCells,
      // One sample a pixel is cheap, and hardware weights of eight bits would show as terraces in a zoomed image.
      FILTER_BY_HAND: inPlane || !textures.filtered,
    });
  }

  draw(target: WebGLRenderTarget): void {
    if (this.material) drawScreen(this.renderer, this.material, target);
  }

  dispose(): void {
    for (const material of this.materials.values()) material.dispose();
    this.transferTable.texture.dispose();
  }

  private setUniforms(values: Record<string, unknown>): void {
    for (const [name, value] of Object.entries(values)) {
      this.uniforms[name] ??= { value };
      this.uniforms[name].value = value;
    }
  }

  private materialFor(inPlane: boolean, switches: Record<string, number | boolean>): RawShaderMaterial {
    const key = JSON.stringify([inPlane, switches]);
    const material =
      this.materials.get(key) ??
      screenMaterial(glsl(tree, sample, transfer, ray, inPlane ? plane : march), this.uniforms, {
        ...CONSTANTS,
        ...switches,
      });
    this.materials.set(key, material);
    return material;
  }
}

function perLevel(numbers: readonly number[]): Float32Array {
  const array = new Float32Array(3 * LIMITS.levels);
  array.set(numbers);
  return array;
}
