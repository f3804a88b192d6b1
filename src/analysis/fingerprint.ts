import { boxCount } from '../amr/box';
import type { Dataset } from '../amr/dataset';
import type { FieldStatistics } from './statistics';

// Short hashes by which a link distinguishes its data from other data of the same name. Links store them, so their
// inputs must never change.

function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x01000193);
  return mixed ^ (mixed >>> 15);
}

export const hashText = (text: string): number =>
  [...text].reduce((hash, letter) => mix(hash, letter.charCodeAt(0)), 1);

/** Finds accidental damage. A change of any one word changes it. */
export function checksum(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [hash, at] = [bytes.length, 0];
  for (; at + 4 <= bytes.length; at += 4) hash = mix(hash, view.getInt32(at, true));
  for (; at < bytes.length; at++) hash = mix(hash, bytes[at]);
  return hash >>> 0;
}

const toHex = (hash: number): string => (hash >>> 8).toString(16).padStart(6, '0');

export function gridHash({ levels, domain, time }: Dataset): string {
  let hash = hashText(`${domain.lo};${domain.hi};${time?.toPrecision(6) ?? ''}`);
  for (const { boxes } of levels) hash = boxes.reduce(mix, mix(hash, boxCount(boxes)));
  return toHex(hash);
}

export function valuesHash({ min, max }: FieldStatistics): string {
  return toHex(hashText(`${min.toPrecision(7)};${max.toPrecision(7)}`));
}
