import { LIMITS } from '../../../amr/limits';
import { framed } from '../../../view/camera';
import { finestAtCenter, finestNear, viewOfGoal } from '../../../view/film/dive-end';
import { type FilmSettings, frameCountOf } from '../../../view/film/film-settings';
import { keyframeOver } from '../../../view/film/keyframes';
import {
  dive,
  type FilmPath,
  throughKeyframes,
  throughOutputs,
  turntable,
  uncropped,
} from '../../../view/film/paths';
import type { View } from '../../../view/view';
import { listOutputs } from '../../series/stepping';
import { theViewer } from '../../stage/the-viewer';
import type { Shown } from '../../store';
import { stage } from './staging';

type Planner = (shown: Shown, settings: FilmSettings, signal: AbortSignal) => Promise<FilmPath>;

/** Of a large output, the maximum is that of the patches read so far, so each look may find a higher one. */
const LOOKS_FOR_MAXIMUM = 3;

async function diveEnd(shown: Shown, { diveTo }: FilmSettings, signal: AbortSignal): Promise<View> {
  const { view, dataset } = shown;
  const { patches, space, summary } = dataset;
  if (diveTo === 'view') {
    if (view.width < 0.9 * framed(view, space, 1).width) return view;
    throw new Error(
      `${summary.name}: The view shows the whole domain. Zoom in to where the dive should end.`,
    );
  }
  if (diveTo === 'center') return viewOfGoal(finestAtCenter(view, patches, space), view, patches, space);
  let { survey } = shown;
  for (let looks = 0; ; looks++) {
    const end = viewOfGoal(finestNear(survey.peak, view, patches, space), view, patches, space);
    if (!survey.provisional || looks === LOOKS_FOR_MAXIMUM) return end;
    ({ survey } = await stage(end, signal));
  }
}

function viewFor({ view, dataset }: Shown, { kind, width, height }: FilmSettings): View {
  return uncropped(view, dataset.space, theViewer().aspect, width / height, kind === 'turntable');
}

const PLANNERS: Record<FilmSettings['kind'], Planner> = {
  async turntable(shown, settings) {
    const { dataset } = shown;
    if (!dataset.space.flat) return turntable(viewFor(shown, settings), frameCountOf(settings));
    throw new Error(`${dataset.summary.name}: Flat data cannot be turned. Choose another kind of film.`);
  },

  async dive(shown, settings, signal) {
    const end = await diveEnd(shown, settings, signal);
    return dive(end, shown.dataset.space, settings.width / settings.height, frameCountOf(settings));
  },

  async keyframes({ view, dataset }, settings, signal) {
    const views: View[] = [];
    // Showing them fills in what only the data can tell, such as a projection's range.
    for (const keyframe of settings.keyframes)
      views.push(viewFor(await stage(keyframeOver(view, keyframe), signal), settings));
    return throughKeyframes(views, dataset.space, frameCountOf(settings));
  },

  async series(shown, settings) {
    const [view, { summary }] = [viewFor(shown, settings), shown.dataset];
    const names = (await listOutputs()).flatMap(({ name, failure }) => (failure ? [] : name));
    if (names.length < 2)
      throw new Error(`${summary.name}: A film of a series needs several outputs. Open them together.`);
    // Other outputs may be deeper.
    const maxLevel = view.maxLevel === summary.levels.length - 1 ? LIMITS.levels - 1 : view.maxLevel;
    return throughOutputs({ ...view, maxLevel }, names, frameCountOf(settings));
  },
};

export const planFilm: Planner = (shown, settings, signal) =>
  PLANNERS[settings.kind](shown, settings, signal);
