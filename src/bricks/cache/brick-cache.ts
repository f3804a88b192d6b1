import { type Brick, bytesOfBrick } from '../brick';

/** Families of bricks, of any output and field. Those used longest ago go first. */
export class BrickCache {
  private readonly families = new Map<string, { bricks: readonly Brick[]; bytes: number }>();
  private bytes = 0;

  /** Does not count as a use. */
  peek(key: string): readonly Brick[] | undefined {
    return this.families.get(key)?.bricks;
  }

  /** Adds a family, or marks it as just used. */
  put(key: string, bricks: readonly Brick[]): void {
    const entry = this.families.get(key) ?? {
      bricks,
      bytes: bricks.reduce((sum, each) => sum + bytesOfBrick(each), 0),
    };
    if (!this.families.delete(key)) this.bytes += entry.bytes;
    this.families.set(key, entry);
  }

  /** The limit is the caller's, since each session has its own budget, and a lack of memory lowers it. */
  trim(maxBytes: number): void {
    for (const [key, { bytes }] of this.families) {
      if (this.bytes <= maxBytes) return;
      this.families.delete(key);
      this.bytes -= bytes;
    }
  }
}
