import { mergedView } from '../complete-view';
import type { Link } from '../link';
import { withoutLook } from '../look';
import { FIXED_DEFAULTS, type View } from '../view';

/** A link of a whole view leaves out what is at its default. One written by hand names only what should change. */
export function keyframeOf({ id, view }: Link): Partial<View> {
  return id ? { ...FIXED_DEFAULTS, ...view } : view;
}

/** What a keyframe leaves out is as in `view`, but for the look of another field. */
export function keyframeOver(view: View, keyframe: Partial<View>): Partial<View> {
  const merged = mergedView(view, keyframe);
  return merged.field === view.field ? merged : { ...withoutLook(merged), ...keyframe };
}
