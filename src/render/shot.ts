import type { Space } from '../view/camera';
import type { View } from '../view/view';

/** One picture to be drawn. */
export interface Shot {
  view: View;
  space: Space;
  /** In pixels. */
  width: number;
  height: number;
  samplesPerCell: number;
  /** A cell smaller than this many pixels is drawn in place of its finer levels. */
  smallestCell: number;
  /** Parallel rays through a volume. Flat data always has them. */
  orthographic?: boolean;
}

export const FINAL_QUALITY = { samplesPerCell: 2, smallestCell: 1 };
export const PREVIEW_QUALITY = { samplesPerCell: 1, smallestCell: 1.5 };

export const BACKGROUND = '#07080c';
