import type { Vec3 } from '../amr/vec3';
import { pointOnRay, type ScreenPoint } from '../view/camera';
import { ontoSlice } from '../view/slice';
import { FINAL_QUALITY, PREVIEW_QUALITY, type Tile } from './shot';
import { valuesOf } from './shown-values';
import type { Viewer } from './viewer';

const MEASURED_SIDE = 160;

/** The place that a pixel shows: on the slice or surface, at the peak of a column, or where the gas is brightest. */
export async function pointUnder(viewer: Viewer, [x, y]: ScreenPoint): Promise<Vec3 | undefined> {
  const shot = viewer.shot(1, FINAL_QUALITY);
  if (!shot) return undefined;
  const { view, space, width, height } = shot;
  const pixels = Math.min(width, height);
  const tile: Tile = [x * pixels + width / 2 - 0.5, y * pixels + height / 2 - 0.5, 1, 1];
  const [distance, found] = space.flat
    ? [0, 1]
    : await viewer.painter.measure({ ...shot, tile }, 'DEPTH').catch(() => []);
  if (!found) return undefined;
  const point = pointOnRay(view, space, [x, y], distance);
  return view.mode === 'slice' ? ontoSlice(point, view, space) : point;
}

/** The values that a slice, projection or maximum shows, from a small picture. */
export function shownValues(viewer: Viewer): Promise<number[]> {
  const measure = async (): Promise<number[]> => {
    const shot = viewer.shot(Math.min(1, MEASURED_SIDE / Math.min(...viewer.pixels)), PREVIEW_QUALITY);
    const { scene, painter } = viewer;
    return shot && scene ? valuesOf(await painter.measure(shot, 'NUMBERS'), shot.view, scene) : [];
  };
  // The picture itself tells of a failure.
  return viewer.graphics.despiteLosses(measure).catch(() => []);
}
