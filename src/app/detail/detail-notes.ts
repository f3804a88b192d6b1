import { useShown } from '../store';
import { useDetail } from './detail-store';
import { loweredBytes } from './reading';

export function useDetailNotes(): (string | false)[] {
  const isProvisional = useShown(({ survey }) => survey.provisional === true);
  const { progress, isShort } = useDetail();
  const lowered = useShown(({ dataset }) => loweredBytes(dataset));
  return [
    lowered !== undefined &&
      `Memory ran short, so this data now gets at most ${Math.ceil(lowered / 2 ** 20)} MB. Open it again to try with more.`,
    progress !== undefined && `Reading finer levels for this view… ${Math.round(100 * progress)}%`,
    isProvisional &&
      isShort &&
      progress === undefined &&
      'Not all of the detail in sight fits in memory. Zoom in or clip to see the rest.',
    isProvisional &&
      'Only the patches that this view needs are read, so the histogram and the extremes are provisional.',
  ];
}
