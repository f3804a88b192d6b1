/** Frames grow slower or faster along a path, so only the latest ones count. */
const RECENT_FRAMES = 20;

/** `finished` has the time in milliseconds at which each frame so far was done. The first also paid for starting up. */
export function secondsLeft(finished: readonly number[], total: number): number | undefined {
  const recent = finished.slice(-RECENT_FRAMES - 1);
  if (recent.length < 2) return undefined;
  return ((total - finished.length) * (recent[recent.length - 1] - recent[0])) / (recent.length - 1) / 1000;
}

export function timeLeftText(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds <= 55) return `about ${5 * Math.max(1, Math.ceil(seconds / 5))} s left`;
  return minutes < 90 ? `about ${minutes} min left` : `about ${(minutes / 60).toFixed(1)} h left`;
}
