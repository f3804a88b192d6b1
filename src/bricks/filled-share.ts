import type { FieldSurvey } from '../amr/field-survey';
import { buffersOfAtlas } from './atlas';
import type { BrickArrays } from './brick-store';

/** The stored values of one share's patches, in bricks. */
export interface FilledShare {
  arrays: BrickArrays;
  survey: FieldSurvey;
}

export function buffersOfShare({ arrays }: FilledShare): ArrayBuffer[] {
  return [...buffersOfAtlas(arrays.values), ...buffersOfAtlas(arrays.states)];
}
