import { AXIS_NAMES } from '../../amr/vec3';
import { readHead } from '../../io/byte-source';
import { parentFolder } from '../../io/paths';
import { decodeText } from '../../io/text';
import { parseReal } from './header-text';
import type { PlotFolder } from './plot-folder';

/** What programs leave in and beside a plotfile, whose Header knows neither units nor periodic walls. */
export interface RunSettings {
  program?: string;
  parameters: Map<string, string>;
  redshift?: number;
}

const SETTINGS_BYTES = 2 ** 20;

function textOf(folder: PlotFolder, path: string): string | undefined {
  const source = folder.files.open(path);
  return source && decodeText(readHead(source, SETTINGS_BYTES));
}

/**
 * Lines of `key = value`. Castro marks changed defaults with `[*]`, and has a colon after its geometry and its
 * walls. AMReX's own table has `key(nvals = 1) :: [v]`.
 */
function parametersIn(text: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const line of text.split('\n').map((each) => each.split('#')[0].trim())) {
    const found =
      /^([\w.]+)\(nvals = \d+\)\s*:: \[(.*)\]$/.exec(line) ??
      /^(geometry\.\w+|[-+][xyz]):\s*(.+)$/.exec(line) ??
      /^(?:\[\*\]\s*)?([\w.]+)\s*=\s*(.+)$/.exec(line);
    if (found) parameters.set(found[1], found[2]);
  }
  return parameters;
}

export function readRunSettings(folder: PlotFolder): RunSettings {
  const inside = (name: string): string | undefined => textOf(folder, folder.path + name);
  const jobInfo = inside('job_info') ?? inside('warpx_job_info');
  if (jobInfo !== undefined) {
    const program = /^[ \t]*(\S{1,40}) Job Information/m.exec(jobInfo)?.[1];
    // Nyx writes its scale factor here.
    const scale = parseReal(inside('comoving_a')?.trim().split(/\s/)[0] ?? '');
    return {
      program,
      parameters: parametersIn(jobInfo),
      redshift: scale && scale > 0 ? 1 / scale - 1 : undefined,
    };
  }
  const own = inside('inputs');
  const parameters = parametersIn(own ?? textOf(folder, `${parentFolder(folder.path)}inputs`) ?? '');
  if ([...parameters.keys()].some((key) => key.startsWith('hyp.'))) return { program: 'Orion', parameters };
  // An inputs file beside the folder may since have been changed for another run.
  return { parameters: own === undefined ? new Map() : parameters };
}

export function periodicAxes({ parameters }: RunSettings): boolean[] {
  const flags = parameters.get('geometry.is_periodic')?.split(/[\s,]+/);
  if (flags) return flags.map((flag) => flag === '1' || flag === 'true');
  return AXIS_NAMES.map((axis) => /^(interior|periodic)$/i.test(parameters.get(`-${axis}`) ?? ''));
}

/** The folders of WarpX's particles have the names of its species. */
export function speciesOf({ parameters }: RunSettings): string[] {
  return parameters.get('particles.species_names')?.match(/[\w+-]+/g) ?? [];
}
