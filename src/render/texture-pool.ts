import type { WebGLRenderer } from 'three';
import { product } from '../amr/vec3';
import { maxBricks, VIEW_SHARE } from '../bricks/layout';
import type { ParticleCloud } from '../bricks/particle-cloud';
import type { Volume } from '../bricks/volume';
import { BrickPool, type Placement, send } from './brick-pool';
import type { FieldLayer, Scene } from './frame/scene';
import { layersOf } from './frame/scene';
import { filtersFloats, gpuFinished, ranOutOfMemory } from './gl/webgl';
import { CurvedGrid } from './passes/curved-grid';
import { NodeTable } from './passes/node-table';
import { ParticlePass } from './passes/particle-pass';
import type { FieldTextures } from './passes/volume-textures';

/** A chunk of this size blocks the page for a few milliseconds. */
const UPLOAD_CHUNK_BYTES = 8 * 2 ** 20;
/** A new pool has room for this many times the bricks that it starts with, up to the budget. */
const GROWTH = 4;
const MIN_SLOTS = 256;

type Field = Pick<FieldLayer, 'volume' | 'color'>;

/** A volume's tree on the GPU, and the pools that its bricks go to. */
interface Resident {
  values: BrickPool;
  masks: BrickPool;
  nodes: NodeTable;
  curved?: CurvedGrid;
  /** Valid while no pool has changed. */
  placed?: { textures: FieldTextures; color: Field['color']; version: number };
}

const blocksOf = ({ bricks }: Volume, kind: BrickPool['kind']): Parameters<BrickPool['place']>[0] =>
  bricks.map(({ values, mask }) => (kind === 'values' ? values : mask));

/** The GPU's copies of scene data. Viewports that show the same data share a copy, which lives while any of them holds it. */
export class TexturePool {
  private readonly volumes = new Map<Volume, Resident>();
  private readonly clouds = new Map<ParticleCloud, ParticlePass>();
  private readonly scenes = new Map<object, Scene>();
  /** Bricks uploaded ahead of a holder's next scene. */
  private readonly staged = new Map<object, Field>();

  constructor(private readonly webgl: WebGLRenderer) {}

  /** Uploads bricks in chunks, so that the page stays responsive. Replaces what the holder had staged before. */
  async stage(holder: object, field: Field, signal: AbortSignal): Promise<void> {
    this.staged.set(holder, field);
    const resident = this.residentOf(field.volume);
    this.freeUnheld();
    const isStaged = (): boolean => this.staged.get(holder) === field;
    signal.addEventListener('abort', () => isStaged() && this.staged.delete(holder) && this.freeUnheld());
    const chunk = Math.ceil(UPLOAD_CHUNK_BYTES / 4 / product(field.volume.shape.padded));
    for (const pool of [resident.values, resident.masks]) {
      const onScreen = this.heldFields.flatMap(({ volume }) => blocksOf(volume, pool.kind));
      const { uploads } = this.place(pool, field, onScreen);
      // Slots that were free are so no longer once another picture has used the pool.
      for (
        let first = 0, { version } = pool;
        first < uploads.length && isStaged() && version === pool.version;
        first += chunk
      ) {
        send(uploads.slice(first, first + chunk));
        ({ version } = pool);
        if (first + chunk < uploads.length) await gpuFinished(this.webgl);
      }
    }
  }

  /** Returns false, and keeps the holder's previous scene, if the GPU has too little memory. */
  hold(holder: object, scene: Scene): boolean {
    const before = this.scenes.get(holder);
    if (scene === before) return true;
    const fits = (): boolean => {
      for (const layer of layersOf(scene, 'field')) this.texturesOf(layer);
      return !ranOutOfMemory(this.webgl);
    };
    let isHeld = fits();
    if (!isHeld) {
      // The scene may fit on its own. Disposed copies are uploaded again when they are next drawn.
      this.disposeCopies();
      isHeld = fits();
    }
    if (isHeld) this.scenes.set(holder, scene);
    else this.disposeCopies();
    this.staged.delete(holder);
    this.freeUnheld();
    return isHeld;
  }

  release(holder: object): void {
    this.scenes.delete(holder);
    this.staged.delete(holder);
    this.freeUnheld();
  }

  /** Makes the layer's bricks resident. The result stays the same object for as long as they keep their slots. */
  texturesOf(field: Field): FieldTextures {
    const { volume, color } = field;
    const resident = this.residentOf(volume);
    const { values, masks, nodes, curved, placed } = resident;
    if (placed?.version === values.version + masks.version && placed.color === color) return placed.textures;
    const [valueSlots, maskSlots] = [values, masks].map((pool) => {
      const { slots, uploads } = this.place(pool, field);
      this.webgl.initTexture(pool.atlas.texture);
      send(uploads);
      return slots;
    });
    for (const table of [...nodes.textures, ...(curved ? [curved.texture] : [])])
      this.webgl.initTexture(table);
    const textures = {
      volume,
      nodes,
      curved,
      slots: { values: valueSlots, masks: maskSlots },
      values: values.atlas,
      masks: masks.atlas,
      color: color && { layer: color, values: values.twin },
      filtered: filtersFloats(this.webgl),
    };
    resident.placed = { textures, color, version: values.version + masks.version };
    return textures;
  }

  particlesOf(cloud: ParticleCloud): ParticlePass {
    const pass = this.clouds.get(cloud) ?? new ParticlePass(this.webgl, cloud);
    this.clouds.set(cloud, pass);
    return pass;
  }

  dispose(): void {
    this.scenes.clear();
    this.staged.clear();
    this.freeUnheld();
  }

  private get heldFields(): Field[] {
    return [...this.scenes.values()].flatMap((scene) => layersOf(scene, 'field'));
  }

  private get pools(): Set<BrickPool> {
    return new Set([...this.volumes.values()].flatMap(({ values, masks }) => [values, masks]));
  }

  private place(pool: BrickPool, { volume, color }: Field, spared?: ReturnType<typeof blocksOf>): Placement {
    const twins = pool.kind === 'values' ? color?.bricks.map(({ values }) => values) : undefined;
    return pool.place(blocksOf(volume, pool.kind), twins, spared);
  }

  private residentOf(volume: Volume): Resident {
    const resident = this.volumes.get(volume) ?? {
      values: this.poolFor(volume, 'values'),
      masks: this.poolFor(volume, 'masks'),
      nodes: new NodeTable(volume),
      curved: volume.mapping && new CurvedGrid(volume.mapping),
    };
    this.volumes.set(volume, resident);
    return resident;
  }

  /** A whole volume gets a pool of its own size. All others share one, which is replaced when it gets too small. */
  private poolFor(volume: Volume, kind: BrickPool['kind']): BrickPool {
    const { shape, budget, isWhole, bricks } = volume;
    const block = kind === 'values' ? shape.padded : shape.cells;
    const needed = blocksOf(volume, kind).filter(Boolean).length;
    for (const [other, resident] of this.volumes) {
      const isAlike = isWhole
        ? other.bricks[0] === bricks[0]
        : !other.isWhole &&
          other.budget.bytes === budget.bytes &&
          String(other.shape.cells) === String(shape.cells);
      if (isAlike && resident[kind].capacity >= needed) return resident[kind];
    }
    const most = Math.min(
      maxBricks(shape, budget.textureSide),
      (VIEW_SHARE * budget.bytes) / 4 / product(shape.padded),
    );
    const roomy = Math.max(MIN_SLOTS, GROWTH * needed);
    // A pool that is nearly as large as it may get would soon be replaced, with both in memory for a moment.
    const count = isWhole ? needed : Math.max(needed, Math.floor(2 * roomy > most ? most : roomy));
    return new BrickPool(this.webgl, kind, block, count, budget.textureSide);
  }

  private disposeCopies(): void {
    for (const owned of [...this.pools, ...this.clouds.values()]) owned.dispose();
    for (const resident of this.volumes.values()) disposeTables(resident);
  }

  private freeUnheld(): void {
    const fields = [...this.heldFields, ...this.staged.values()];
    const before = this.pools;
    for (const [volume, resident] of this.volumes) {
      if (fields.some((field) => field.volume === volume)) continue;
      disposeTables(resident);
      this.volumes.delete(volume);
    }
    const after = this.pools;
    const colored = fields.map(({ volume, color }) => color && this.volumes.get(volume)?.values);
    for (const pool of before) {
      if (!after.has(pool)) pool.dispose();
      else if (!colored.includes(pool)) pool.dropTwin();
    }
    const clouds = [...this.scenes.values()].flatMap((scene) => layersOf(scene, 'particles'));
    for (const [cloud, pass] of this.clouds) {
      if (clouds.some((layer) => layer.cloud === cloud)) continue;
      pass.dispose();
      this.clouds.delete(cloud);
    }
  }
}

function disposeTables({ nodes, curved }: Resident): void {
  for (const table of [...nodes.textures, curved?.texture]) table?.dispose();
}
