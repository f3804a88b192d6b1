import type { IUniform, RawShaderMaterial, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { decode } from '../bricks/encoding';
import { levelIn } from '../bricks/plan';
import { type Selector, selectBricks } from '../bricks/select';
import { shareOf } from '../view/scale';
import { showsSlice } from '../view/slice';
import type { View } from '../view/view';
import { filtersFloats } from './context';
import { CONSTANTS, type Output, sourceFor, switchesFor } from './programs';
import { RampTexture } from './ramp-texture';
import { drawScreen, screenMaterial } from './screen-pass';
import type { Shot } from './shot';
import { latticesOf, smallestCellOf } from './shot-geometry';
import { TransferTable } from './transfer-table';
import { lookUniforms, rayUniforms, treeUniforms } from './uniforms';
import type { VolumeTextures } from './volume-textures';

/** Draws the data. `prepare` does the work for a shot once; `draw` can then be called strip by strip. */
export class VolumePass {
  private readonly transferTable: TransferTable;
  private readonly ramp = new RampTexture();
  private readonly materials = new Map<string, RawShaderMaterial>();
  private readonly uniforms: Record<string, IUniform> = {};
  private material?: RawShaderMaterial;

  constructor(private readonly renderer: WebGLRenderer) {
    this.transferTable = new TransferTable(filtersFloats(renderer));
  }

  /** `solids` is what rays end on, for each pixel of the target: linear colour, and the distance along the ray or 1e30. */
  prepare(textures: VolumeTextures, shot: Shot, output: Output, solids?: Texture): void {
    const { volume } = textures;
    const { view } = shot;
    // Only if they were given up for others that did not fit is anything left to do.
    textures.upload(this.renderer);
    this.ramp.update(view.ramp);
    if (view.mode === 'volume') this.transferTable.update(view);

    const isVisible = this.visibilityOf(view);
    const flags = selectBricks(volume, {
      minLevel: Math.min(view.minLevel && levelIn(volume.budget, view.minLevel), volume.levels.length - 1),
      maxLevel: levelIn(volume.budget, view.maxLevel),
      isVisible: (low, high) => isVisible(decode(volume.encoding, low), decode(volume.encoding, high)),
      reachesClear: showsSlice(view) || view.mode === 'surface',
      smallestCell: smallestCellOf(shot, volume),
    });
    const lattices = latticesOf(shot, volume);
    textures.writeNodes(flags, lattices);

    this.setUniforms({
      ...treeUniforms(textures, lattices),
      ...textures.curved?.uniformsFor(view),
      ...rayUniforms(shot),
      ...lookUniforms(shot, textures),
      uRamp: this.ramp.texture,
      uTransfer: this.transferTable.texture,
      uBelowRange: this.transferTable.endEntry('below'),
      uAboveRange: this.transferTable.endEntry('above'),
      uSolids: solids ?? null,
    });
    const switches = {
      ...switchesFor(shot, textures, output, solids !== undefined),
      // Taking the fog away magnifies the table's steps.
      FILTER_TRANSFER:
        view.mode === 'volume' && (this.transferTable.hasThinPeaks || Boolean(shot.adaptation?.fade)),
    };
    const key = JSON.stringify([view.mode, switches]);
    this.material =
      this.materials.get(key) ??
      screenMaterial(sourceFor(view, textures), this.uniforms, { ...CONSTANTS, ...switches });
    this.materials.set(key, this.material);
  }

  draw(target: WebGLRenderTarget): void {
    if (this.material) drawScreen(this.renderer, this.material, target);
  }

  dispose(): void {
    for (const owned of [...this.materials.values(), this.transferTable.texture, this.ramp.texture])
      owned.dispose();
  }

  /** Whether rays have anything to do among the field's values from `low` to `high`. */
  private visibilityOf(view: View): Selector['isVisible'] {
    const { mode, surface, physical } = view;
    if (mode === 'surface' && surface !== null) return (low, high) => low <= surface && surface <= high;
    if (mode !== 'volume') return () => true;
    if (physical) return (_, high) => high > 0;
    const share = shareOf(view);
    return (low, high) => this.transferTable.isVisible(share(low), share(high));
  }

  private setUniforms(values: Record<string, unknown>): void {
    for (const [name, value] of Object.entries(values)) {
      this.uniforms[name] ??= { value };
      this.uniforms[name].value = value;
    }
  }
}
