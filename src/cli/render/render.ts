import { extname } from 'node:path';
import { fieldStatistics } from '../../analysis/statistics';
import { writeValues } from '../../export/values/values-fits';
import { finish, progressText } from '../../io/progress';
import { framed } from '../../view/camera/camera';
import { valueMapOf } from '../../view/camera/value-map';
import { DEFAULT_DIRECTION } from '../../view/defaults/complete-view';
import { FIELDS_TO_TRY, fieldsByInterest, isConstant } from '../../view/defaults/field';
import { FIXED_DEFAULTS, type View } from '../../view/view';
import { checkWritable, saveBytes, type WriteRules, writeSafely } from '../files/safe-files';
import type { Terminal } from '../terminal/terminal';
import { UsageError } from '../terminal/terminal';
import type { RenderOptions } from './film-flags';
import { checkFilmFlags, FIGURE_FLAGS } from './film-flags';
import { noticesOf, readBlob, withHeadlessPage } from './headless-page';
import { type PlannedPicture, planPicture } from './plan-picture';
import { renderFilm } from './render-film';

interface RenderJob extends PlannedPicture {
  paths: readonly string[];
  options: RenderOptions;
  rules: WriteRules;
}

type Drawn = Pick<View, 'field' | 'mode' | 'center' | 'width' | 'interpolation' | 'maxLevel'>;

async function renderPng(
  { paths, options, link, size, rules }: RenderJob,
  terminal: Terminal,
): Promise<Drawn> {
  const annotations = Object.fromEntries(FIGURE_FLAGS.map((name) => [name, Boolean(options[name])]));
  const { bytes, view } = await withHeadlessPage(
    { paths, site: options.site, link, size },
    terminal,
    async (page) => {
      const blob = await page.evaluateHandle(
        (request) => window.amrscope.figure({ ...request, onProgress: window.reportProgress }),
        { ...size, ...annotations },
      );
      // Reading finer levels for the figure may have failed, or run out of memory.
      terminal.warn(await noticesOf(page));
      return {
        bytes: await readBlob(blob),
        view: (await page.evaluate(() => window.amrscope.getView())) as View,
      };
    },
  );
  await saveBytes(options.out, bytes, rules);
  return view;
}

/** The field that the page would show first. */
function firstField({ dataset }: RenderJob): string {
  const names = fieldsByInterest(dataset.fields.map(({ name }) => name)).slice(0, FIELDS_TO_TRY);
  return names.find((name) => names.length === 1 || !isConstant(fieldStatistics(dataset, name))) ?? names[0];
}

async function renderFits(job: RenderJob, terminal: Terminal): Promise<Drawn> {
  const { dataset, space, size, link, options, rules } = job;
  const last = dataset.levels.length - 1;
  const camera = framed(
    { center: [0, 0, 0], width: 1, ...DEFAULT_DIRECTION, ...link.view },
    space,
    size.width / size.height,
  );
  const maxLevel = Math.min(link.view.maxLevel ?? last, last);
  const view = {
    ...FIXED_DEFAULTS,
    ...camera,
    ...link.view,
    field: link.view.field ?? firstField(job),
    maxLevel,
  };
  const map = valueMapOf(view, space, size);
  if (!map)
    throw new UsageError(
      `A ${view.mode} has colours, but no values for a .fits. Give --mode slice, projection or max.`,
    );
  let notes: string[] = [];
  await writeSafely(rules, (destination) => {
    notes = finish(writeValues(dataset, map, destination.create(options.out)), (progress) =>
      terminal.progress(progressText(progress), progress.fraction),
    );
  });
  terminal.warn([...dataset.notes, ...notes]);
  return view;
}

function checkFlagsForValues(options: RenderOptions): void {
  const unused = [...FIGURE_FLAGS, 'range', 'scale', 'background'] as const;
  const name = unused.find((each) => options[each])?.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
  if (name)
    throw new UsageError(
      `--${name} is for pictures, and a .fits holds values. Leave it out, or write a .png.`,
    );
}

export async function render(
  paths: readonly string[],
  options: RenderOptions,
  terminal: Terminal,
): Promise<void> {
  checkFilmFlags(options);
  if (options.film) return renderFilm(paths, options, terminal);
  const { out, force, json } = options;
  const extension = extname(out).toLowerCase();
  const isFits = ['.fits', '.fit', '.fts'].includes(extension);
  if (!isFits && extension !== '.png')
    throw new UsageError(`--out ${out}: The name must end in .png or .fits.`);
  if (isFits) checkFlagsForValues(options);
  const planned = await planPicture(
    paths,
    options,
    terminal,
    isFits ? { mode: 'slice', interpolation: 'nearest' } : {},
  );
  const rules = { force, inputs: planned.inputs };
  checkWritable(out, rules);

  const drawn = await (isFits ? renderFits : renderPng)({ ...planned, paths, options, rules }, terminal);
  const { field, mode, center, interpolation, maxLevel } = drawn;
  const { size, dataset } = planned;
  const width = drawn.width * Math.max(1, size.width / size.height);
  if (json) {
    const where = { center: center.slice(0, dataset.dimensions), width, size: [size.width, size.height] };
    terminal.printJson({ out, name: dataset.name, field, mode, ...where, interpolation, maxLevel });
  } else terminal.print([`Wrote ${out}: ${mode} of ${field}, ${size.width} x ${size.height} pixels`]);
}
