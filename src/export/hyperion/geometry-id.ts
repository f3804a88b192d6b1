import { md5 } from '@noble/hashes/legacy.js';
import { bytesToHex } from '@noble/hashes/utils.js';

/** The MD5 of a grid's numbers, big-endian. Hyperion computes it again, and rejects a file in which it differs. */
export class GeometryId {
  private readonly hash = md5.create();
  private readonly number = new DataView(new ArrayBuffer(8));

  /** Numbers count as float64, and bigints as int64. */
  add(values: Iterable<number | bigint>): this {
    for (const value of values) {
      if (typeof value === 'bigint') this.number.setBigInt64(0, value);
      else this.number.setFloat64(0, value);
      this.addBytes(new Uint8Array(this.number.buffer));
    }
    return this;
  }

  addBytes(bytes: Uint8Array): this {
    this.hash.update(bytes);
    return this;
  }

  hex(): string {
    return bytesToHex(this.hash.digest());
  }
}
