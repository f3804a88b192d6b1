import { type FilmSettings, frameRateOf } from '../../../view/film/film-settings';
import { replaceView } from '../../change-view';
import { outputName } from '../../series/outputs';
import { shownNow } from '../figure/draw-figure';
import { borrowPage } from './borrow-page';
import { useFilmProgress } from './film-progress';
import { planFilm } from './plan-film';
import { stage } from './staging';

/** Plays the path on the screen in real time, as coarsely as that takes. The clock stops while data is read. */
export function previewFilm(settings: FilmSettings): Promise<void> {
  return borrowPage('preview', undefined, async (before, signal) => {
    const path = await planFilm(before, settings, signal);
    for (let place = 0; place < path.count; ) {
      signal.throwIfAborted();
      const frame = Math.floor(place);
      const [view, output] = [path.viewAt(frame), path.outputAt?.(frame)];
      const now = shownNow();
      if (view.field !== now.view.field || (output && output !== outputName(now.dataset)))
        await stage(view, signal, output);
      else if (!output) replaceView(() => view);
      useFilmProgress.setState({ label: 'Preview', share: place / path.count });
      const started = performance.now();
      await new Promise(requestAnimationFrame);
      place += ((performance.now() - started) / 1000) * frameRateOf(settings);
    }
  });
}
