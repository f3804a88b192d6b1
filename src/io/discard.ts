/** Frees a buffer now, where the engine can. Left to the collector, those of a large read pile up to hundreds of MB. */
export function discard(buffer: ArrayBufferLike): void {
  (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}
