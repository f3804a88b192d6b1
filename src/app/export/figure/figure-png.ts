import { viewChunk } from '../../../view/saved/saved-view';
import type { Task } from '../../../worker/dataset-worker';
import { linkOf } from '../../link/identity';
import { drawFigure, type FigureOptions } from './draw-figure';
import { encodePng } from './png';

/** The figure as a PNG that holds its view. */
export async function figurePng(options: FigureOptions, task: Task): Promise<Blob> {
  const { image, shown } = await drawFigure(options, task);
  return encodePng(image, task, [viewChunk(linkOf(shown))]);
}
