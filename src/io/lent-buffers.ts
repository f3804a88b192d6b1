/** The buffers of the last loan, in the order of their use. */
const spare: Uint8Array[] = [];
let used: number | undefined;

/**
 * While `action` runs, patches may be read into buffers that the next such call overwrites, so it must keep none.
 * For a pass over gigabytes, where making and collecting a buffer for each patch costs more than reading it.
 */
export function withLentBuffers<T>(action: () => T): T {
  const before = used;
  used ??= 0;
  try {
    return action();
  } finally {
    used = before;
  }
}

/** A copy with a buffer of its own, which is a lent one inside `withLentBuffers`. */
export function copyOnLoan(bytes: Uint8Array): Uint8Array {
  if (used === undefined) return bytes.slice();
  if (spare[used]?.length === bytes.length) spare[used].set(bytes);
  else spare[used] = bytes.slice();
  return spare[used++];
}
