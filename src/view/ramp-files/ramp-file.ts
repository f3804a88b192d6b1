import type { RampFile } from './named-ramp';
import { readParaView } from './paraview';
import { looksLikeTable, readTable } from './rgb-table';

/** Room for hundreds of presets. */
export const MAX_RAMP_BYTES = 2 ** 22;

function textOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff || (first > 0 && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe || (first === 0 && second > 0)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Only a name or a comment can be affected.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

const isJson = (text: string): boolean => /^[\s[]*\{/.test(text);

/** Goes by content, and is also true of a ramp file that is damaged, so that the message can be about that. */
export function isRampFile(bytes: Uint8Array): boolean {
  const text = textOf(bytes);
  if (text.includes('\0')) return false;
  return isJson(text) ? /"(RGBPoints|IndexedColors|ColorSpace)"/.test(text) : looksLikeTable(text);
}

/** Throws a sentence about "it", the file. */
export function readRampFile(bytes: Uint8Array, fileName: string): RampFile {
  const text = textOf(bytes);
  const name = fileName.replace(/(?<=.)\.[^.]*$/, '');
  return isJson(text) ? readParaView(text, name) : readTable(text, name);
}
