import type { Space } from '../../view/camera/camera';
import type { Adaptation } from '../../view/transfer/follow-zoom';
import type { View } from '../../view/view';

export interface Quality {
  samplesPerCell: number;
  /** A cell smaller than this many pixels is drawn in place of its finer levels. */
  smallestCell: number;
  /** Shadow rays per pixel; at most 8. */
  shadowRays: number;
}

/** A part of a picture, in pixels from its lower left corner. */
export type Tile = readonly [x: number, y: number, width: number, height: number];

/** One picture to be drawn. */
export interface FrameParams extends Quality {
  view: View;
  space: Space;
  /** In pixels. */
  width: number;
  height: number;
  adaptation?: Adaptation;
  /** The part that is drawn now, if not all of it. */
  tile?: Tile;
  /** The width of a figure's finest lines, in pixels. */
  magnification?: number;
  /** Draws with straight alpha and no background. */
  transparent?: boolean;
  /** Interpolates in the shader. Hardware filtering is faster, but has 8-bit weights. */
  exactFiltering?: boolean;
  /** Takes `samplesPerCell` everywhere, even where longer steps give the same picture. */
  ordinarySteps?: boolean;
}

export function tileOf({ tile, width, height }: FrameParams): Tile {
  return tile ?? [0, 0, width, height];
}

export const FINAL_QUALITY: Quality = { samplesPerCell: 2, smallestCell: 1, shadowRays: 6 };
export const PREVIEW_QUALITY: Quality = { samplesPerCell: 1, smallestCell: 1.5, shadowRays: 2 };

export const BACKGROUNDS = { dark: '#07080c', white: '#ffffff' };
