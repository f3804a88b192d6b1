import { textOf } from '../file-text';
import type { RampFile } from './named-ramp';
import { readParaView } from './paraview';
import { looksLikeTable, readTable } from './rgb-table';

/** Room for hundreds of presets. */
export const MAX_RAMP_BYTES = 2 ** 22;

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
