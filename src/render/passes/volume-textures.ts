import { RGBAIntegerFormat, type Texture, UnsignedByteType, type WebGLRenderer } from 'three';
import type { FieldAtlas, Volume } from '../../bricks/volume';
import { AtlasTexture } from '../gl/textures';
import { CurvedGrid } from './curved-grid';
import { NodeTable, type Slots } from './node-table';

/** What the shaders read of a field layer. */
export interface FieldTextures extends Pick<TreeTextures, 'volume' | 'masks' | 'nodes' | 'curved' | 'slots'> {
  values: AtlasTexture;
  color?: { layer: FieldAtlas; values: AtlasTexture };
  /** The GPU can filter float textures. */
  filtered: boolean;
}

/** A volume's tree and masks on the GPU. */
export class TreeTextures {
  readonly masks: AtlasTexture;
  readonly nodes: NodeTable;
  readonly slots: Slots;
  readonly curved?: CurvedGrid;

  constructor(readonly volume: Volume) {
    const { masks, tree, mapping } = volume;
    this.curved = mapping && new CurvedGrid(mapping);
    this.masks = new AtlasTexture(masks, RGBAIntegerFormat, UnsignedByteType);
    this.nodes = new NodeTable(volume);
    this.slots = { values: tree.valueSlot, masks: tree.maskSlot };
  }

  private get tables(): Texture[] {
    return [...this.nodes.textures, this.curved?.texture].filter((each) => each !== undefined);
  }

  /** Uploads whatever is not yet on the GPU. */
  send(webgl: WebGLRenderer): void {
    for (const table of this.tables) webgl.initTexture(table);
    this.masks.send(webgl);
  }

  /** Frees the GPU's memory. `send` uploads the textures again. */
  dispose(): void {
    for (const texture of this.tables) texture.dispose();
    this.masks.dispose();
  }
}
