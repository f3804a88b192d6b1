import { LIMITS } from '../../amr/limits';
import { readStatistics } from '../../session/refinement';
import { listOutputs } from '../../session/series';
import type { Session } from '../../session/session';
import type { Displayed } from '../../session/state';
import { framed } from '../../view/camera/camera';
import { diveEndView, finestCellAtCenter, finestCellNear } from '../../view/film/dive-end';
import { type FilmSettings, frameCountOf, keyframeOver } from '../../view/film/film-settings';
import {
  dive,
  type FilmPath,
  throughKeyframes,
  throughOutputs,
  turntable,
  uncropped,
} from '../../view/film/paths';
import type { View } from '../../view/view';
import { showAndSettle } from './show-and-settle';

/** `screenAspect` is the aspect ratio of the picture that the view was made in. */
type Planner = (session: Session, settings: FilmSettings, screenAspect: number) => Promise<FilmPath>;

/** On a plain server, the maximum is that of the cells read so far, so zooming in on it may find a higher one. */
const MAX_SEARCH_ROUNDS = 3;

async function diveEnd(session: Session, { diveTo }: FilmSettings): Promise<View> {
  const { view, dataset, stream } = session.displayed;
  const { patches, space, summary } = dataset;
  if (diveTo === 'view') {
    if (view.width < 0.9 * framed(view, space, 1).width) return view;
    throw new Error(
      `${summary.name}: The view shows the whole domain. Zoom in to where the dive should end.`,
    );
  }
  if (diveTo === 'center') return diveEndView(finestCellAtCenter(view, patches, space), view, patches, space);
  // The end must not depend on whether the page's own pass for the statistics has ended.
  if (stream.lacksStatistics)
    await session.scheduler.run('statistics', (job) => readStatistics(session, job));
  let { fieldSummary } = stream;
  for (let round = 0; ; round++) {
    const end = diveEndView(finestCellNear(fieldSummary.argmax, view, patches, space), view, patches, space);
    if (!fieldSummary.provisional || round === MAX_SEARCH_ROUNDS) return end;
    ({ fieldSummary } = await showAndSettle(session, end));
  }
}

function viewFor({ view, dataset }: Displayed, { kind, width, height }: FilmSettings, aspect: number): View {
  return uncropped(view, dataset.space, aspect, width / height, kind === 'turntable');
}

const PLANNERS: Record<FilmSettings['kind'], Planner> = {
  async turntable({ displayed }, settings, aspect) {
    const { dataset } = displayed;
    if (!dataset.space.flat) return turntable(viewFor(displayed, settings, aspect), frameCountOf(settings));
    throw new Error(`${dataset.summary.name}: Flat data cannot be turned. Choose another kind of film.`);
  },

  async dive(session, settings) {
    const end = await diveEnd(session, settings);
    return dive(
      end,
      session.displayed.dataset.space,
      settings.width / settings.height,
      frameCountOf(settings),
    );
  },

  async keyframes(session, settings, aspect) {
    const { view, dataset } = session.displayed;
    const views: View[] = [];
    // Showing each keyframe fills in the settings that depend on the data, such as a projection's range.
    for (const keyframe of settings.keyframes)
      views.push(viewFor(await showAndSettle(session, keyframeOver(view, keyframe)), settings, aspect));
    return throughKeyframes(views, dataset.space, frameCountOf(settings));
  },

  async series(session, settings, aspect) {
    const [view, { summary }] = [viewFor(session.displayed, settings, aspect), session.displayed.dataset];
    const names = (await listOutputs(session)).flatMap(({ name, failure }) => (failure ? [] : name));
    if (names.length < 2)
      throw new Error(`${summary.name}: A film of a series needs several outputs. Open them together.`);
    // Other outputs may be deeper.
    const maxLevel = view.maxLevel === summary.levels.length - 1 ? LIMITS.levels - 1 : view.maxLevel;
    return throughOutputs({ ...view, maxLevel }, names, frameCountOf(settings));
  },
};

export const planFilm: Planner = (session, settings, aspect) =>
  PLANNERS[settings.kind](session, settings, aspect);
