import { valuesHash } from '../analysis/fingerprint';
import { type Link, writeLink } from '../view/link/link';
import { outputName, seriesStepsOf } from './outputs';
import type { Displayed } from './state';

type Data = Pick<Displayed, 'dataset' | 'stream'>;

/** Replaces the hash of the values of a large output, whose link must not depend on whether its extremes are known yet. */
const UNKNOWN = '0';

const idOf = ({ dataset, stream: { firstSummary } }: Data): string =>
  `${dataset.gridHash}-${firstSummary.provisional ? UNKNOWN : valuesHash(firstSummary)}`;

function hasId(id: string | undefined, data: Data): boolean {
  const [[grid, values], [ownGrid, ownValues]] = [id ?? '', idOf(data)].map((each) => each.split('-'));
  return grid === ownGrid && (values === ownValues || values === UNKNOWN || ownValues === UNKNOWN);
}

export function linkOf(displayed: Displayed): Link {
  return {
    sources: displayed.dataset.source.addresses,
    file: outputName(displayed.dataset),
    id: idOf(displayed),
    view: displayed.view,
  };
}

export function fragmentOf(displayed: Displayed): string {
  return `#${writeLink(linkOf(displayed))}`;
}

function hasSources({ sources }: Link, { dataset }: Data): boolean {
  return sources.length === 0 || sources.join('\n') === dataset.source.addresses.join('\n');
}

/** The path of the output that a link names, if that is another one of the open series. */
export function otherStepOf(link: Link, data: Data): string | undefined {
  const { outputs, path } = data.dataset;
  if (!hasSources(link, data)) return undefined;
  return seriesStepsOf(outputs).find((step) => step.name === link.file && step.path !== path)?.path;
}

/** Whether a link needs no other data than what is open. */
export function refersToOpenData(link: Link, data: Data): boolean {
  if (!hasSources(link, data)) return false;
  const [{ file, id }, { dataset }] = [link, data];
  return (!file || file === outputName(dataset)) && (!id || id.startsWith(`${dataset.gridHash}-`));
}

/** Whether this is the data that a link was made for, under whatever name. */
export function isMadeFor({ file, id }: Link, data: Data): boolean {
  return id ? hasId(id, data) : !file || file === outputName(data.dataset);
}

export function describeMismatch({ file, id }: Link, data: Data): string[] {
  const name = outputName(data.dataset);
  const applied = 'The view is applied, but the picture may differ.';
  if (file && file !== name) {
    if (hasId(id, data))
      return [
        `The link was made for ${file}. ${name} has a different name, but seems to hold the same data.`,
      ];
    return [`The link was made for ${file}, and ${name} is a different file. ${applied}`];
  }
  if (id && !hasId(id, data))
    return [`This ${name} is a different file from the one that the link was made for. ${applied}`];
  return [];
}
