import type { FieldBricks, Volume } from '../../bricks/volume';
import type { Adaptation } from '../../view/transfer/follow-zoom';
import type { View } from '../../view/view';
import type { Scene } from './scene';

/** `gone`: recovery has been given up, until the user retries or the browser restores the context. */
export type ContextState = 'ready' | 'lost' | 'gone';

export interface DisplayStatus {
  /** How much of the final picture is drawn, from 0 to 1. */
  drawnFraction: number;
  context: ContextState;
  /** The picture's size in pixels, once it is known. */
  width?: number;
  height?: number;
  /** The scene does not fit in a restored context. Nothing is drawn until a smaller scene is set. */
  lacksMemory?: boolean;
  /** The canvas has fewer pixels than the screen, because of the GPU's limits. */
  isCoarse?: boolean;
  /** The final picture shows nothing. */
  isBlank?: boolean;
  /** Why the view is not drawn. */
  error?: string;
  /** The first level whose outlines were too many to draw. */
  omittedOutlineLevel?: number;
}

/** All that a session needs of whatever draws it: a canvas, a figure, or a stand-in for a test. */
export interface Display {
  readonly pixels: [width: number, height: number];
  /** The maximum side of a 3D texture. */
  readonly textureSide: number;
  /** Uploads bricks in chunks ahead of `setScene`, which would otherwise block the page. */
  upload(volume: Volume, color: FieldBricks | undefined, signal: AbortSignal): Promise<void>;
  /**
   * Returns false, and keeps the previous scene, if the GPU has too little memory. `isRefinement`: it differs from the
   * previous one only in its detail.
   */
  setScene(scene: Scene, view: View, isRefinement?: boolean): boolean;
  setView(view: View): void;
  /** Finer bricks are on their way, so a final picture that is slow to draw had better wait a little for them. */
  expectDetail?(isExpected: boolean): void;
  /** The values that a slice, projection or maximum shows, from a small picture. */
  shownValues(): Promise<number[]>;
  /** Resolves once the picture is final, or cannot be drawn. */
  idle(): Promise<void>;
  /** Creates a display for figures, which shares this display's textures. */
  offscreen(pixels: [width: number, height: number]): OffscreenDisplay;
  dispose(): void;
}

export interface DrawOptions {
  /** Draws with straight alpha and no background. */
  transparent?: boolean;
  /** Overrides the view's zoom adaptation, for a frame of a film. */
  adaptation?: Adaptation;
  /** Called after each strip with the fraction that is done. Throw from it to cancel. */
  onStep(fraction: number): void;
}

export interface OffscreenDisplay extends Display {
  /** Draws at final quality, and starts again after a lost context. */
  draw(options: DrawOptions): Promise<ImageData>;
}
