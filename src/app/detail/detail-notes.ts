import { useShown } from '../store';
import { useDetail } from './detail-store';

export function useDetailNotes(): (string | false)[] {
  const isProvisional = useShown(({ survey }) => survey.provisional === true);
  const { progress, isShort } = useDetail();
  return [
    progress !== undefined && `Reading finer levels for this view… ${Math.round(100 * progress)}%`,
    isProvisional &&
      isShort &&
      progress === undefined &&
      'Not all of the detail in sight fits in memory. Zoom in or clip to see the rest.',
    isProvisional &&
      'Only the patches that this view needs are read, so the histogram and the extremes are provisional.',
  ];
}
