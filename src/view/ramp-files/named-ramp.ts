import type { OpacityKey, RampKey } from '../view';

export interface NamedRamp {
  name: string;
  ramp: RampKey[];
  opacity?: OpacityKey[];
}

export interface RampFile {
  ramps: NamedRamp[];
  /** What the user should know about this reading, a sentence each. */
  notes: string[];
}
