/** A contender, ready to draw its frame again and again. */
export interface Drawing {
  gl: WebGL2RenderingContext;
  draw(): void;
  /** Draws the frame as RGBA bytes for a screen, where the canvas does not hold those. Not timed. */
  picture?(): Uint8Array;
}
