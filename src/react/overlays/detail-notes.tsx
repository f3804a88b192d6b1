import { Info } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { viewForFoundExtremes } from '../../session/found-extremes';
import { refinementProgress, skipStatistics, stopRefining } from '../../session/refinement';
import { jobOf } from '../../session/state';
import { fieldDisplayUnit, quantityText } from '../../view/labels/display-units';
import { useDisplayed, useSession, useSessionState } from '../context/viewer';

// What the picture of a large output is waiting for, or goes without.

function Note({
  children,
  action,
  onClick,
}: {
  children: ReactNode;
  action: string;
  onClick(): void;
}): ReactNode {
  return (
    <p className="picture-note">
      <Info />
      <span>
        {children}{' '}
        <button type="button" className="note-action" onClick={onClick}>
          {action}
        </button>
      </span>
    </p>
  );
}

const percent = (fraction: number | undefined): number | undefined =>
  fraction === undefined ? undefined : Math.round(100 * fraction);

function ProgressNote(): ReactNode {
  const session = useSession();
  const refined = useSessionState((state) => percent(refinementProgress(state)));
  const isAveraging = useSessionState((state) => jobOf(state, 'means') !== undefined);
  const measured = useSessionState((state) => percent(jobOf(state, 'statistics')?.progress?.fraction));
  if (refined !== undefined)
    return (
      <Note action="Stop" onClick={() => stopRefining(session)}>
        {isAveraging
          ? 'This is a draft. Averaging the whole field, once…'
          : 'Reading finer levels for this view…'}{' '}
        {refined}%
      </Note>
    );
  if (measured === undefined) return null;
  return (
    <Note action="Stop" onClick={() => skipStatistics(session)}>
      Reading the whole field for its histogram and extremes… {measured}%
    </Note>
  );
}

function RangeNote(): ReactNode {
  const session = useSession();
  const displayed = useDisplayed((all) => (all.stream.firstSummary.provisional ? all : undefined));
  const better = useMemo(() => displayed && viewForFoundExtremes(displayed), [displayed]);
  if (!displayed || !better) return null;
  const { field, min, max } = displayed.fieldSummary;
  const [low, high] = [min, max].map((value) => quantityText(value, fieldDisplayUnit(displayed)));
  return (
    <Note action="Fit the colours" onClick={() => session.replaceView(() => better)}>
      The colours were chosen from a sample. {field} runs from {low} to {high}.
    </Note>
  );
}

export const DetailNotes = (): ReactNode => (
  <>
    <ProgressNote />
    <RangeNote />
  </>
);

export function useMemoryNotes(): (string | false)[] {
  const isProvisional = useDisplayed(({ fieldSummary }) => fieldSummary.provisional === true);
  const isDraft = useDisplayed(({ stream }) => stream.isDraft);
  const lowered = useDisplayed(({ loweredBytes }) => loweredBytes);
  const isReading = useSessionState((state) => refinementProgress(state) !== undefined);
  const isMeasuring = useSessionState((state) => jobOf(state, 'statistics')?.progress !== undefined);
  const isOverBudget = useSessionState(({ detail }) => detail.isOverBudget);
  const isStopped = useSessionState(
    ({ detail, displayed }) => detail.stoppedAt === displayed?.view && detail.failures === 0,
  );
  return [
    lowered !== undefined &&
      `Memory ran short, so this data now gets at most ${Math.ceil(lowered / 2 ** 20)} MB. Open it again to try with more.`,
    isOverBudget &&
      !isReading &&
      'Not all of the visible detail fits in memory. Zoom in or clip to see the rest.',
    isStopped && `The picture is ${isDraft ? 'a draft' : 'coarser than the data'}. Moving the view reads on.`,
    isProvisional &&
      !isMeasuring &&
      !isReading &&
      'The histogram and the extremes are provisional: they come from a sample of the cells.',
  ];
}
