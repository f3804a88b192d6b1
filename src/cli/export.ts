import { domainBounds } from '../amr/coordinates';
import type { Dataset } from '../amr/dataset';
import { type DataRequest, misfit, requestProblem } from '../export/data-request';
import { DataError } from '../io/data-error';
import { chosenFields } from './chosen-fields';
import { InputFiles } from './input-files';
import { countText } from './number-text';
import { openOutput, type ReadOptions } from './open-output';
import { checkWritable, writeSafely } from './safe-files';
import { table } from './table';
import type { Terminal } from './terminal';
import { UsageError } from './usage-error';

type ExportOptions = ReadOptions &
  Omit<DataRequest, 'fields'> & { field?: string[]; out: string; force?: boolean };

const flagOf = (name: string): string => `--${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;

function refuse(problem: string | undefined): void {
  if (problem) throw new UsageError(problem);
}

function fieldsFor(dataset: Dataset, { to, field }: ExportOptions): string[] {
  const names = chosenFields(dataset, field).fields.map(({ name }) => name);
  if (names.length === 0) throw new DataError(dataset.name, 'It has no field.', 'Open a model or an output.');
  if (field || names.length === 1 || to === 'chombo' || to === 'vtkhdf') return names;
  throw new UsageError(`Say what to export with --field. ${dataset.name} has: ${names.join(', ')}`);
}

export async function exportData(
  paths: readonly string[],
  options: ExportOptions,
  terminal: Terminal,
): Promise<void> {
  const { field, out, force, output, json, ...settings } = options;
  refuse(requestProblem({ ...settings, fields: field ?? [''] }, flagOf));
  refuse(out === '' ? '--out needs a path.' : undefined);
  const inputs = new InputFiles(paths);
  const rules = { force, inputs, folder: settings.to === 'vdb' ? out : undefined };
  if (rules.folder === undefined) checkWritable(out, rules);

  terminal.progress('Opening');
  const { dataset } = await openOutput(inputs.files, terminal, output);
  const request = { ...settings, fields: fieldsFor(dataset, options) };
  if (!dataset.curvilinear) refuse(misfit(request, { ...dataset, domain: domainBounds(dataset) }, flagOf));

  const { writeData } = await import('../export/writers');
  const notes = [...dataset.notes];
  const files = await writeSafely(rules, async (destination) => {
    const onShare = (share: number): void => terminal.progress(`Exporting ${dataset.name}`, share);
    notes.push(...(await writeData(dataset, request, { destination, fileName: out, onShare })));
    terminal.progress('Saving');
  });
  terminal.warn(notes);
  if (json) terminal.printJson({ format: request.to, fields: request.fields, files, notes });
  else {
    const rows = files.map(({ path, bytes }) => [path, `${countText(bytes)} bytes`]);
    terminal.print(table(rows, 1));
  }
}
