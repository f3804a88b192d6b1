import type { WebGLRenderer } from 'three';
import { product, type Vec3 } from '../amr/vec3';
import { AtlasTexture, packedSlot, slotsFor, type Texels } from './gl/atlas-texture';

/** A slot for each brick of a volume, and the uploads that are still due. */
export interface Placement {
  /** Packed for the shader; -1 for a brick without texels, or without room. */
  slots: Int32Array;
  uploads: { atlas: AtlasTexture; slot: number; texels: Texels }[];
}

/** The GPU's cache of bricks' values or masks. A new brick takes the slot that was used longest ago. */
export class BrickPool {
  readonly atlas: AtlasTexture;
  readonly capacity: number;
  /** A colour field's values, in the slots of the field's. */
  private knownTwin?: AtlasTexture;
  private readonly lastUse: Float64Array;
  private uses = 0;
  private droppedVersions = 0;

  constructor(
    private readonly webgl: WebGLRenderer,
    readonly kind: 'values' | 'masks',
    block: Vec3,
    count: number,
    textureSide: number,
  ) {
    this.atlas = new AtlasTexture(webgl, kind, block, slotsFor(count, block, textureSide));
    this.capacity = product(this.atlas.slots);
    this.lastUse = new Float64Array(this.capacity);
  }

  get twin(): AtlasTexture {
    this.knownTwin ??= new AtlasTexture(this.webgl, this.kind, this.atlas.block, this.atlas.slots);
    return this.knownTwin;
  }

  get version(): number {
    return this.atlas.version + this.droppedVersions + (this.knownTwin?.version ?? 0);
  }

  /** Blocks in `spared` keep their slots, even if some of `blocks` then find no room. */
  place(
    blocks: readonly (Texels | undefined)[],
    twins?: readonly Texels[],
    spared: readonly (Texels | undefined)[] = [],
  ): Placement {
    const { atlas, lastUse } = this;
    const now = ++this.uses;
    const use = (texels: Texels | undefined): number => {
      const slot = texels ? atlas.find(texels) : -1;
      if (slot >= 0) lastUse[slot] = now;
      return slot;
    };
    spared.forEach(use);
    const slots = Int32Array.from(blocks, use);
    const uploads: Placement['uploads'] = [];
    const lacking = blocks.flatMap((texels, node) => (texels && slots[node] < 0 ? { node, texels } : []));
    const free = lacking.length > 0 ? this.oldest(lacking.length, now) : [];
    for (const [n, slot] of free.entries()) {
      const { node, texels } = lacking[n];
      [slots[node], lastUse[slot]] = [slot, now];
      uploads.push({ atlas, slot, texels });
    }
    // Ahead of its scene, a colour field must not replace the one on screen.
    const isSpared = new Set(twins && this.knownTwin?.version ? spared : []);
    for (const [node, texels] of (twins ?? []).entries())
      if (slots[node] >= 0 && this.twin.find(texels) !== slots[node] && !isSpared.has(blocks[node]))
        uploads.push({ atlas: this.twin, slot: slots[node], texels });
    return { slots: slots.map((slot) => (slot < 0 ? -1 : packedSlot(atlas.slots, slot))), uploads };
  }

  dropTwin(): void {
    this.knownTwin?.dispose();
    this.droppedVersions += this.knownTwin?.version ?? 0;
    this.knownTwin = undefined;
  }

  dispose(): void {
    this.atlas.dispose();
    this.dropTwin();
  }

  /** In the order of the slots, which makes for long uploads. */
  private oldest(count: number, now: number): Int32Array {
    const { lastUse } = this;
    const free = Int32Array.from(lastUse.keys()).filter((slot) => lastUse[slot] < now);
    return free
      .sort((a, b) => lastUse[a] - lastUse[b] || a - b)
      .slice(0, count)
      .sort();
  }
}

export function send(uploads: Placement['uploads']): void {
  for (const atlas of new Set(uploads.map((each) => each.atlas)))
    atlas.send(uploads.filter((each) => each.atlas === atlas));
}
