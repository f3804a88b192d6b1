import { domainBounds } from '../amr/coordinates';
import type { Dataset } from '../amr/dataset';
import { breachesOf, describeBreach } from '../amr/geometry-rules';
import { type Probe, probe } from '../amr/probe';
import { padded } from '../amr/vec3';
import { nodeFiles } from '../io/node-files';
import { chosenFields } from './chosen-fields';
import { rangeText } from './number-text';
import { openOutput, type ReadOptions } from './open-output';
import { section, table } from './table';
import type { Terminal } from './terminal';
import { UsageError } from './usage-error';

type Reading = Probe & { at: number[] };

function readAt(dataset: Dataset, at: number[]): Reading {
  const { name, dimensions } = dataset;
  if (dataset.levels.length === 0) throw new UsageError(`${name} holds no grid to probe.`);
  if (at.length !== dimensions) {
    const form = ['X', 'Y', 'Z'].slice(0, dimensions);
    throw new UsageError(`${name} is ${dimensions}D, so --at=${at} must have the form --at=${form}.`);
  }
  const found = probe(dataset, padded(at, 0));
  if (found) return { at, ...found };
  const { min, max } = dataset.curvilinear?.cartesian ?? domainBounds(dataset);
  const domain = rangeText(min.slice(0, dimensions), max);
  throw new UsageError(`${name} has no cell at (${at.join(', ')}). Its domain is ${domain}.`);
}

function readingText({ at, level, patch, values, coarser }: Reading): string[] {
  const rows = Object.entries(values).map(([name, value]) => [
    name,
    String(value ?? 'missing'),
    Object.hasOwn(coarser, name) ? `(from level ${coarser[name]})` : '',
  ]);
  return section(`(${at.join(', ')}): level ${level}, patch ${patch}`, table(rows));
}

export async function probePoints(
  paths: readonly string[],
  options: ReadOptions & { at: number[][]; field?: string[] },
  terminal: Terminal,
): Promise<void> {
  const opened = await openOutput(nodeFiles(paths), terminal, options.output);
  const dataset = chosenFields(opened.dataset, options.field);
  const readings = options.at.map((at) => readAt(dataset, at));
  if (options.json) terminal.printJson(readings);
  else terminal.print(readings.flatMap(readingText).slice(1));
  terminal.warn([...dataset.notes, ...breachesOf(dataset).map(describeBreach)]);
}
