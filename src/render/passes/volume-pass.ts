import type { IUniform, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { type Selector, selectBricks } from '../../bricks/cache/select-bricks';
import { decode } from '../../bricks/encoding';
import { showsSlice } from '../../view/camera/camera';
import { normalizerOf } from '../../view/scale';
import { latticesOf, smallestCellOf } from '../frame/frame-geometry';
import type { FrameParams } from '../frame/frame-params';
import { ScreenPass } from '../gl/screen-pass';
import { RampTexture } from '../gl/textures';
import { filtersFloats } from '../gl/webgl';
import { allowsLongSteps, LongSteps } from './long-steps';
import { CONSTANTS, definesFor, type ShaderOutput, sourceFor } from './programs';
import { TransferTable } from './transfer-table';
import { lookUniforms, rayUniforms, treeUniforms } from './uniforms';
import type { FieldTextures } from './volume-textures';

/** Draws the data. `prepare` does the work for a frame once; `draw` can then be called strip by strip. */
export class VolumePass {
  private readonly transferTable: TransferTable;
  private readonly ramp = new RampTexture();
  private readonly programs = new Map<string, ScreenPass>();
  private readonly uniforms: Record<string, IUniform> = {};
  private program?: ScreenPass;

  constructor(private readonly webgl: WebGLRenderer) {
    this.transferTable = new TransferTable(filtersFloats(webgl));
  }

  /** `particleDepth` holds, for each pixel, the particle's linear colour and its distance along the ray, or 1e30 if none. */
  prepare(textures: FieldTextures, frame: FrameParams, output: ShaderOutput, particleDepth?: Texture): void {
    const { volume } = textures;
    const { view } = frame;
    this.ramp.update(view.ramp);
    if (view.mode === 'volume') this.transferTable.update(view);

    const isPicture = output === 'PICTURE' || output === 'COUNTS';
    const longSteps =
      isPicture && allowsLongSteps(frame, volume)
        ? new LongSteps(frame, volume, this.transferTable)
        : undefined;
    const longestStep = this.stepsOf(frame, longSteps);
    const flags = selectBricks(volume, {
      minLevel: Math.min(view.minLevel && view.minLevel + volume.baseLevels, volume.levels.length - 1),
      maxLevel: view.maxLevel + volume.baseLevels,
      longestStep: (low, high, level) =>
        longestStep(decode(volume.encoding, low), decode(volume.encoding, high), level),
      samplesTransparent: showsSlice(view) || view.mode === 'surface',
      smallestCell: smallestCellOf(frame, volume),
    });
    const lattices = latticesOf(frame, volume);
    textures.nodes.write(textures.slots, flags, lattices);

    this.setUniforms({
      ...treeUniforms(textures, lattices),
      ...textures.curved?.uniformsFor(view),
      ...rayUniforms(frame),
      ...lookUniforms(frame, textures),
      ...longSteps?.uniforms,
      uRamp: this.ramp.texture,
      uTransfer: this.transferTable.texture,
      uBelowRange: this.transferTable.endEntry('below'),
      uAboveRange: this.transferTable.endEntry('above'),
      uParticleDepth: particleDepth ?? null,
    });
    const defines = {
      ...definesFor(frame, textures, output, particleDepth !== undefined),
      LONG_STEPS: longSteps?.areWorthwhile(flags) ?? false,
      // Subtracting the fog magnifies the table's steps.
      FILTER_TRANSFER:
        view.mode === 'volume' && (this.transferTable.hasThinPeaks || Boolean(frame.adaptation?.fade)),
    };
    const key = JSON.stringify([view.mode, defines]);
    this.program =
      this.programs.get(key) ??
      new ScreenPass(sourceFor(view, textures), this.uniforms, { ...CONSTANTS, ...defines });
    this.programs.set(key, this.program);
  }

  draw(target: WebGLRenderTarget): void {
    this.program?.draw(this.webgl, target);
  }

  dispose(): void {
    for (const owned of [...this.programs.values(), this.transferTable.texture, this.ramp.texture])
      owned.dispose();
  }

  /** Returns the longest step through values from `low` to `high`, which is 0 where rays can skip them. */
  private stepsOf({ view, adaptation }: FrameParams, longSteps?: LongSteps): Selector['longestStep'] {
    const { mode, surface, physical } = view;
    if (mode === 'surface' && surface !== null)
      return (low, high) => Number(low <= surface && surface <= high);
    if (mode !== 'volume') return () => 1;
    if (physical) return (_, high) => Number(high > 0);
    const normalize = normalizerOf(view);
    // In a zoom, gas that is no denser than the fog is not drawn.
    const isVisible = this.transferTable.visibilityAbove(adaptation?.fade ? adaptation.fog : 0);
    return (low, high, level) => {
      const from = normalize(low);
      const to = normalize(high);
      return isVisible(from, to) ? (longSteps?.longestStep(from, to, level) ?? 1) : 0;
    };
  }

  private setUniforms(values: Record<string, unknown>): void {
    for (const [name, value] of Object.entries(values)) {
      this.uniforms[name] ??= { value };
      this.uniforms[name].value = value;
    }
  }
}
