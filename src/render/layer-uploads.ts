import { FloatType, LinearFilter, RedFormat, type WebGLRenderer } from 'three';
import type { Layer } from '../bricks/volume';
import { AtlasTexture } from './atlas-texture';
import { filtersFloats, gpuFinished } from './context';

/** Takes the page a few milliseconds to hand over. */
const BYTES_AT_A_TIME = 8 * 2 ** 20;

/** Sends the values of fields to the GPU ahead of their use, in pieces, so that the page stays responsive. */
export class LayerUploads {
  private readonly ready = new Map<Layer['values'], AtlasTexture>();

  constructor(private readonly renderer: WebGLRenderer) {}

  /** Replaces whatever was sent ahead and not taken. */
  async sendAhead(layers: readonly Layer[], signal: AbortSignal): Promise<void> {
    this.dispose();
    for (const layer of layers) this.ready.set(layer.values, this.take(layer));
    for (const [values, texture] of [...this.ready]) {
      const isWanted = (): boolean => this.ready.get(values) === texture;
      while (isWanted() && !signal.aborted && texture.send(this.renderer, BYTES_AT_A_TIME) >= BYTES_AT_A_TIME)
        await gpuFinished(this.renderer);
      if (isWanted() && signal.aborted) this.dispose();
    }
  }

  /** The caller owns the texture, which may have yet to be sent. */
  take({ values }: Layer): AtlasTexture {
    const atlas = this.ready.get(values) ?? new AtlasTexture(values, RedFormat, FloatType);
    this.ready.delete(values);
    if (filtersFloats(this.renderer)) atlas.texture.minFilter = atlas.texture.magFilter = LinearFilter;
    return atlas;
  }

  dispose(): void {
    for (const { texture } of this.ready.values()) texture.dispose();
    this.ready.clear();
  }
}
