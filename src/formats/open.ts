import type { Dataset } from '../amr/dataset';
import { breachesOf, checkSane, GeometryError, isFatal } from '../amr/geometry-rules';
import { COPY_AGAIN, DataError } from '../io/data-error';
import type { FileSet } from '../io/file-set';
import { isHdf5 } from '../io/hdf5/file';
import { baseName, compareNaturally } from '../io/paths';
import { Candidate } from './candidate';
import type { Output } from './format';
import { FORMATS } from './formats';

export const FORMAT_NAMES: string[] = FORMATS.map(({ name }) => name).sort(compareNaturally);

export interface Opened {
  dataset: Dataset;
  /** The key file of the output that was opened. */
  path: string;
  /** Every output that came along, this one included, in order of name. */
  outputs: { path: string; name: string }[];
}

async function recognise(files: FileSet, path: string): Promise<Output[]> {
  const source = files.open(path);
  if (!source) throw new DataError(baseName(path), 'There is no such file.', 'Check its path or address.');
  const candidate = new Candidate(files, path, source);
  for (const format of FORMATS) {
    const output = await format.recognise(candidate);
    if (output) return [output].flat();
  }
  return [];
}

function unrecognised(files: FileSet, paths: readonly string[]): DataError {
  const advice = `amrscope reads ${FORMAT_NAMES.join(', ')}.`;
  if (paths.length === 0) return new DataError('The selection', 'It holds no files.', advice);
  const name = baseName(paths[0]);
  if (paths.length > 1) {
    return new DataError(`${name} and ${paths.length - 1} more`, 'None of these files is AMR data.', advice);
  }
  const source = files.open(paths[0]);
  if (!source?.size) return new DataError(name, 'The file is empty.', COPY_AGAIN);
  const problem = isHdf5(source)
    ? 'It is HDF5, but not in a known AMR layout.'
    : 'It is not a known AMR format.';
  return new DataError(name, problem, advice);
}

/** Looks only as deep as it must: the files inside an output's own folders are parts, not outputs. */
async function findOutputs(files: FileSet): Promise<{ outputs: Output[]; faults: DataError[] }> {
  // macOS adds a "._" twin to each file on foreign disks and in archives.
  const paths = files.chosen.filter((path) => !baseName(path).startsWith('._')).sort(compareNaturally);
  const byDepth: string[][] = [];
  for (const path of paths) {
    const depth = path.split('/').length;
    byDepth[depth] ??= [];
    byDepth[depth].push(path);
  }

  const outputs = new Map<string, Output>();
  const faults: DataError[] = [];
  for (const sameDepth of Object.values(byDepth)) {
    for (const path of sameDepth) {
      try {
        for (const output of await recognise(files, path)) {
          if (!outputs.has(output.path)) outputs.set(output.path, output);
        }
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
        faults.push(error);
      }
    }
    const main = [...outputs.values()].filter((output) => !output.auxiliary);
    if (main.length > 0) return { outputs: main, faults };
  }
  if (faults.length > 0) throw faults[0];
  if (outputs.size === 0) throw unrecognised(files, paths);
  return { outputs: [...outputs.values()], faults };
}

/** Opens the output whose key file or name is `wanted`, or else the last one, which is usually the latest. */
export async function openDataset(
  files: FileSet,
  wanted?: string,
  onProgress: (label: string, share?: number) => void = () => {},
): Promise<Opened> {
  const { outputs, faults } = await findOutputs(files);
  const output =
    outputs.find(({ path }) => path === wanted) ??
    outputs.findLast(({ name }) => name === wanted) ??
    outputs[outputs.length - 1];

  onProgress(`Reading ${output.name}`);
  const dataset = await output.open();
  checkSane(dataset);
  const breaches = breachesOf(dataset);
  if (breaches.some(isFatal)) throw new GeometryError(dataset.name, breaches);
  dataset.notes.push(...faults.slice(0, 3).map((fault) => `Skipped ${fault.message}`));
  return { dataset, path: output.path, outputs: outputs.map(({ path, name }) => ({ path, name })) };
}
