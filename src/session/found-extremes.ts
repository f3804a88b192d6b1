import type { FieldSummary } from '../analysis/field-summary';
import { colorRangeOf } from '../view/color-range';
import { isConstant } from '../view/defaults/field';
import { withColorDefaults, withFieldDefaults } from '../view/defaults/untouched';
import { normalizerOf } from '../view/scale';
import type { Range, View } from '../view/view';
import type { Session } from './session';
import type { Displayed } from './state';

// A large output's first colours come from a sample, and stay when more is read. The user is offered better ones.

/** A smaller change of an end, as a fraction of the range, is not worth an offer. */
const NOTICEABLE = 0.04;

const differs = (range: Range, better: Range): boolean => {
  const normalize = normalizerOf(range);
  const shift = Math.max(Math.abs(normalize(better.min)), Math.abs(normalize(better.max) - 1));
  return better.scale !== range.scale || !(shift < NOTICEABLE);
};

function renewed(
  { view, dataset, stream, fieldSummary, color }: Displayed,
  isDue: (first: FieldSummary) => boolean,
): View {
  const isRenewed = (first: FieldSummary, now: FieldSummary): boolean => first !== now && isDue(first);
  const withField =
    (isRenewed(stream.firstSummary, fieldSummary) &&
      withFieldDefaults(view, stream.firstSummary, fieldSummary, dataset.space.flat)) ||
    view;
  const first = color?.stream.firstSummary;
  return (
    (color &&
      first &&
      isRenewed(first, color.fieldSummary) &&
      withColorDefaults(withField, first, color.fieldSummary)) ||
    withField
  );
}

/** The view with the ranges that all values read so far would get, if the user has not set them and they differ much. */
export function viewForFoundExtremes(displayed: Displayed): View | undefined {
  const { view } = displayed;
  const better = renewed(displayed, () => true);
  const isColorBetter = view.colorField !== null && differs(colorRangeOf(view), colorRangeOf(better));
  return better !== view && (differs(view, better) || isColorBetter) ? better : undefined;
}

/** A sample without contrast gave no range worth keeping, so that is replaced at once. A film keeps its colours. */
export function withExtremesShown(session: Session, displayed: Displayed): Displayed {
  if (session.purpose === 'film' || session.state.isPreview) return displayed;
  const view = renewed(displayed, (first) => !(first.min <= first.max) || isConstant(first));
  return view === displayed.view ? displayed : { ...displayed, view: session.fit(view, displayed).view };
}
