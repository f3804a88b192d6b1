import type { FieldBricks, Volume } from '../../bricks/volume';
import type { AtlasTexture } from '../gl/atlas-texture';
import type { CurvedGrid } from './curved-grid';
import type { NodeTable, Slots } from './node-table';

/** What the shaders read of a field layer. */
export interface FieldTextures {
  volume: Volume;
  nodes: NodeTable;
  slots: Slots;
  curved?: CurvedGrid;
  values: AtlasTexture;
  masks: AtlasTexture;
  color?: { layer: FieldBricks; values: AtlasTexture };
  /** The GPU can filter float textures. */
  filtered: boolean;
}
