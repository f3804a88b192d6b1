import { type Breach, breachesOf, describeBreach, GeometryError, MAX_BREACHES } from '../amr/geometry-rules';
import { nodeFiles } from '../io/node-files';
import { openOutput, type ReadOptions } from './open-output';
import type { Terminal } from './terminal';

interface Verdict {
  name: string;
  breaches: readonly Breach[];
}

async function verdictOn(paths: readonly string[], terminal: Terminal, wanted?: string): Promise<Verdict> {
  try {
    const { dataset } = await openOutput(nodeFiles(paths), terminal, wanted);
    terminal.warn(dataset.notes);
    return { name: dataset.name, breaches: breachesOf(dataset) };
  } catch (error) {
    if (error instanceof GeometryError) return { name: error.file, breaches: error.breaches };
    throw error;
  }
}

function verdictText({ name, breaches }: Verdict): string[] {
  const count = breaches.length;
  if (count === 0) return [`${name}: no breach of the geometry rules.`];
  const amount = `${count >= MAX_BREACHES ? 'at least ' : ''}${count} ${count === 1 ? 'breach' : 'breaches'}`;
  return [
    `${name}: ${amount} of the geometry rules.`,
    ...breaches.map((breach) => `  [${breach.rule}] ${describeBreach(breach)}`),
  ];
}

/** Returns whether the grid keeps the rules. */
export async function check(
  paths: readonly string[],
  options: ReadOptions,
  terminal: Terminal,
): Promise<boolean> {
  const verdict = await verdictOn(paths, terminal, options.output);
  if (options.json) terminal.printJson(verdict);
  else terminal.print(verdictText(verdict));
  return verdict.breaches.length === 0;
}
