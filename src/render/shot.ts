import type { Space } from '../view/camera';
import type { Adaptation } from '../view/follow-zoom';
import type { View } from '../view/view';

export interface Quality {
  samplesPerCell: number;
  /** A cell smaller than this many pixels is drawn in place of its finer levels. */
  smallestCell: number;
  /** From each pixel to the lamp; at most 8. */
  shadowRays: number;
}

/** One picture to be drawn. */
export interface Shot extends Quality {
  view: View;
  space: Space;
  /** In pixels. */
  width: number;
  height: number;
  adaptation?: Adaptation;
}

export const FINAL_QUALITY: Quality = { samplesPerCell: 2, smallestCell: 1, shadowRays: 6 };
export const PREVIEW_QUALITY: Quality = { samplesPerCell: 1, smallestCell: 1.5, shadowRays: 2 };

export const BACKGROUNDS = { dark: '#07080c', white: '#ffffff' };
