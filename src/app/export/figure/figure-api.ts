import * as v from 'valibot';
import type { Task } from '../../../worker/dataset-worker';
import { theViewer } from '../../stage/the-viewer';
import type { FigureOptions } from './draw-figure';
import { figurePng } from './figure-png';
import { valuesFits } from './values-fits';

/** Without a size, it is that of the picture on the screen. With one side, the other keeps its shape. */
export type ValuesRequest = Partial<Task & Pick<FigureOptions, 'width' | 'height'>>;
export type FigureRequest = ValuesRequest & Partial<Omit<FigureOptions, 'adaptation'>>;

const flag = v.optional(v.boolean());
const COMMON = {
  width: v.optional(v.number()),
  height: v.optional(v.number()),
  signal: v.optional(v.instance(AbortSignal)),
  onProgress: v.optional(v.function()),
};
const figureSchema = v.strictObject({
  ...COMMON,
  colorBar: flag,
  scaleBar: flag,
  axes: flag,
  caption: flag,
  transparent: flag,
});

function completed(schema: v.GenericSchema, request: FigureRequest): [FigureOptions, Task] {
  const { issues } = v.safeParse(schema, request);
  if (issues)
    throw new TypeError(
      `Unknown or invalid options: ${issues.map((issue) => v.getDotPath(issue) ?? issue.received).join(', ')}.`,
    );
  const { signal = new AbortController().signal, onProgress = () => {}, ...options } = request;
  const { aspect, pixels } = theViewer();
  const width = options.width ?? (options.height ? Math.ceil(options.height * aspect - 0.5) : pixels[0]);
  return [
    { ...options, width, height: options.height ?? Math.ceil(width / aspect - 0.5) },
    { signal, onProgress },
  ];
}

export function figure(request: FigureRequest = {}): Promise<Blob> {
  return figurePng(...completed(figureSchema, request));
}

export function values(request: ValuesRequest = {}): Promise<Blob> {
  return valuesFits(...completed(v.strictObject(COMMON), request));
}
