import type { OnProgress } from '../bricks/build-volume';

const MILLISECONDS = 80;

/** Each report is a message to the page, and readers make one for every patch. */
export function throttled(onProgress: OnProgress): OnProgress {
  let due = 0;
  return (label, share) => {
    if (share !== undefined && Date.now() < due) return;
    due = Date.now() + MILLISECONDS;
    onProgress(label, share);
  };
}
