import { valuesMark } from '../../amr/fingerprint';
import { type Link, writeLink } from '../../view/link';
import type { Shown } from '../store';

type Data = Pick<Shown, 'dataset' | 'survey'>;

const idOf = ({ dataset, survey }: Data): string => `${dataset.gridMark}-${valuesMark(survey)}`;

export function fragmentOf(shown: Shown): string {
  const { sources, summary } = shown.dataset;
  return `#${writeLink({ sources, file: summary.name, id: idOf(shown), view: shown.view })}`;
}

/** Whether a link needs no other data than what is open. */
export function isAbout({ sources, file, id }: Link, { dataset }: Data): boolean {
  if (sources.length > 0 && sources.join('\n') !== dataset.sources.join('\n')) return false;
  return (!file || file === dataset.summary.name) && (!id || id.startsWith(`${dataset.gridMark}-`));
}

export function describeMismatch({ file, id }: Link, data: Data): string[] {
  const { name } = data.dataset.summary;
  const applied = 'The view is applied, but the picture may differ.';
  if (file && file !== name) {
    if (id === idOf(data))
      return [
        `The link was made for ${file}. ${name} has a different name, but the same grid and extreme values.`,
      ];
    return [`The link was made for ${file}, and ${name} is a different file. ${applied}`];
  }
  if (id && id !== idOf(data))
    return [`This ${name} is a different file from the one that the link was made for. ${applied}`];
  return [];
}
