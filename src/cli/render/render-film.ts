import { DEFAULT_DIRECTION } from '../../view/defaults/complete-view';
import { type FilmInfo, type FilmSettings, frameRateOf } from '../../view/film/film-settings';
import { checkWritable, saveBytes, type WriteRules, writeSafely } from '../files/safe-files';
import type { Terminal } from '../terminal/terminal';
import { UsageError } from '../terminal/terminal';
import type { RenderOptions } from './film-flags';
import { filmSettingsOf, keyframesOf } from './film-flags';
import { FrameFiles, type FramePlan, framesOf } from './film-frames';
import { recordFilm } from './film-page';
import { type PageRequest, withHeadlessPage } from './headless-page';
import { planPicture, readViewFlag } from './plan-picture';

interface FilmJob {
  page: PageRequest;
  settings: FilmSettings;
  options: RenderOptions;
  rules: WriteRules;
}

interface FrameCounts {
  /** The length of the whole film. */
  frames: number;
  drawn: number;
  /** Frames of this run's subset that were already finished. */
  skipped: number;
  /** Frames of the whole film that no run has finished yet. */
  missing: number;
}

async function renderVideo(
  { page, settings, options, rules }: FilmJob,
  terminal: Terminal,
): Promise<FrameCounts> {
  let frames = 0;
  const choose = async ({ count }: FilmInfo): Promise<number[]> => {
    frames = count;
    return framesOf({}, count);
  };
  await writeSafely(rules, (destination) => {
    const file = destination.create(options.out);
    const write = file.write.bind(file);
    return withHeadlessPage(page, terminal, (opened) =>
      recordFilm(opened, settings, { choose, write }, terminal),
    );
  });
  return { frames, drawn: frames, skipped: 0, missing: 0 };
}

async function renderFrames(
  { page, settings, options, rules }: FilmJob,
  terminal: Terminal,
): Promise<FrameCounts> {
  const files = new FrameFiles(options.out);
  const inFolder = { ...rules, folder: files.folder };
  checkWritable(files.nameOf(0), { ...inFolder, force: true });
  let film = { count: 0, mark: '' };
  let plan: FramePlan = { frames: [], skipped: 0, truncated: [] };
  const choose = async (info: FilmInfo): Promise<number[]> => {
    film = info;
    plan = await files.plan(film, options);
    return plan.frames;
  };
  const keep = (png: Buffer, frame: number): Promise<void> =>
    saveBytes(files.nameOf(frame), png, {
      ...inFolder,
      force: rules.force || plan.truncated.includes(frame),
    });
  await withHeadlessPage(page, terminal, (opened) =>
    recordFilm(opened, settings, { choose, keep }, terminal),
  );

  const { finished, foreign } = await files.scan(film.mark);
  if (!rules.force)
    files.refuseMixing(foreign, 'Another run is writing there. Give each film its own --out.');
  return {
    frames: film.count,
    drawn: plan.frames.length,
    skipped: plan.skipped,
    missing: film.count - finished.length,
  };
}

export async function renderFilm(
  paths: readonly string[],
  options: RenderOptions,
  terminal: Terminal,
): Promise<void> {
  const { out, site, force, keyframe } = options;
  const given = filmSettingsOf(options);
  const { kind, format, width, height } = given;
  // Read the first keyframe here, so that its errors name --keyframe and not --view.
  if (keyframe) await readViewFlag(keyframe[0], '--keyframe 1');
  // A projection is otherwise seen along z, and would only spin in its plane.
  const slanted =
    kind === 'turntable' && !options.axis ? `elevation=${DEFAULT_DIRECTION.elevation}` : undefined;
  const flags = { ...options, view: options.view ?? keyframe?.[0] ?? slanted, size: { width, height } };
  const planned = await planPicture(paths, flags, terminal);
  const { dataset, link, size, inputs, space } = planned;
  if (kind === 'turntable' && space.flat)
    throw new UsageError(`${dataset.name} is flat, and cannot be turned. Choose another --film.`);
  if (kind === 'series' && link.file === undefined)
    throw new UsageError(
      `${dataset.name} is one output. Give --film series several, or the folder that holds them.`,
    );
  const settings = { ...given, keyframes: await keyframesOf(options, planned) };
  const job = { page: { paths, site, link, size }, settings, options, rules: { force, inputs } };
  const counts = await (format === 'png' ? renderFrames : renderVideo)(job, terminal);

  const fps = frameRateOf(settings);
  if (options.json)
    return terminal.printJson({ out, name: dataset.name, film: kind, size: [width, height], fps, ...counts });
  const { frames, drawn, skipped, missing } = counts;
  const film = `${kind}, ${frames} frames of ${width} x ${height} pixels at ${fps} a second`;
  const state = missing > 0 ? `${missing} still missing` : 'the film is complete';
  terminal.print([
    `Wrote ${out}: ${film}`,
    ...(format === 'png' ? [`${drawn} drawn, ${skipped} skipped as finished; ${state}`] : []),
  ]);
}
