import { discardReceived } from '../../io/read-context';
import { type Brick, bytesOfBrick } from '../brick';

export type Families = ReadonlyMap<string, readonly Brick[]>;

/** A family that has left the cache may have lost its arrays. */
export const isIntact = (bricks: readonly Brick[]): boolean =>
  bricks.length === 0 || bricks[0].values.length > 0;

/** Families of bricks, of any output and field. Those used longest ago go first. */
export class BrickCache {
  private readonly families = new Map<
    string,
    { bricks: readonly Brick[]; bytes: number; isDetail: boolean }
  >();
  private readonly pins = new Map<object, Pick<Families, 'has'>>();
  private bytes = 0;

  /** Does not count as a use. */
  peek(key: string): readonly Brick[] | undefined {
    return this.families.get(key)?.bricks;
  }

  /**
   * Adds a family, or marks it as just used. `isDetail`: a picture can do without it, so unless it is pinned its arrays
   * are freed as it leaves. The garbage collector would let a hundred MB of them pile up.
   */
  put(key: string, bricks: readonly Brick[], isDetail = false): void {
    const known = this.families.get(key);
    const bytes = known?.bytes ?? bricks.reduce((sum, each) => sum + bytesOfBrick(each), 0);
    if (!this.families.delete(key)) this.bytes += bytes;
    this.families.set(key, { bricks, bytes, isDetail });
  }

  /** These families are being drawn, uploaded or gathered. Replaces what the holder had pinned. */
  pin(holder: object, families: Pick<Families, 'has'> | undefined): void {
    if (families) this.pins.set(holder, families);
    else this.pins.delete(holder);
  }

  /** The limit is the caller's, since each session has its own budget, and a lack of memory lowers it. */
  trim(maxBytes: number): void {
    const freed: ArrayBufferLike[] = [];
    for (const [key, { bricks, bytes, isDetail }] of this.families) {
      if (this.bytes <= maxBytes) break;
      this.families.delete(key);
      this.bytes -= bytes;
      if (!isDetail || [...this.pins.values()].some((pinned) => pinned.has(key))) continue;
      for (const { values, mask } of bricks) freed.push(values.buffer, ...(mask ? [mask.buffer] : []));
    }
    discardReceived(freed);
  }
}
