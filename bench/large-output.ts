// Takes a tour of a large file in the built page. docs/performance.md has the method.
import { existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, Option } from 'commander';
import { formatTable } from '../src/cli/terminal/terminal';
import { writeBigChombo, writeHugeChombo } from './data/chombo';
import { builtRelease } from './large/baseline';
import type { Way } from './large/servers';
import { type Stage, type Tour, tour } from './large/tour';

const command = new Command('npm run bench:large --')
  .argument('<path>', 'a file, or a folder for the Chombo file of 6 GB, which is written unless it is there')
  .addOption(
    new Option('--way <name...>', 'how the page gets the file')
      .choices(['command', 'plain', 'dropped'])
      .default(['command']),
  )
  .option('--dropped', 'short for --way dropped')
  .option('--baseline <release>', 'a commit, or a built checkout, to compare with')
  .option('--huge', 'also open a file of 64 GB, which takes 22 GB in the folder')
  .option('--stages <count>', 'stop after so many stages', Number)
  .option(
    '--pictures <folder>',
    'where the screenshots go',
    fileURLToPath(new URL('../node_modules/.cache/bench', import.meta.url)),
  )
  .parse();
const options = command.opts<{
  way: Way[];
  dropped?: boolean;
  baseline?: string;
  huge?: boolean;
  stages?: number;
  pictures: string;
}>();

const given = realpathSync(command.args[0]);
const fileIn = (name: string, write: (folder: string) => string): string =>
  existsSync(join(given, name)) ? join(given, name) : write(given);
const path = statSync(given).isDirectory() ? fileIn('big.hdf5', writeBigChombo) : given;
const checkout = fileURLToPath(new URL('..', import.meta.url));
mkdirSync(options.pictures, { recursive: true });

async function report(label: string, settings: Tour): Promise<Stage[]> {
  const stages = await tour({
    stages: options.stages,
    pictures: join(options.pictures, `${label}-${settings.way}`),
    ...settings,
  });
  const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);
  const rows = stages.map(({ name, seconds, bytes, uploaded, pageMegabytes, gpuMegabytes, notes }) => [
    name,
    seconds.toFixed(1),
    megabytes(bytes),
    ((100 * bytes) / statSync(settings.path).size).toFixed(2),
    megabytes(uploaded),
    pageMegabytes.toFixed(0),
    gpuMegabytes.toFixed(0),
    notes.map((note) => note.slice(0, 20)).join('; '),
  ]);
  const head = [
    'stage',
    'seconds',
    'MB sent',
    '% of the file',
    'MB uploaded',
    'page MiB',
    'GPU process MiB',
    'notes',
  ];
  console.log(
    `\n${label}: ${basename(settings.path)}, ${settings.way}\n${formatTable([head, ...rows], 1).join('\n')}`,
  );
  return stages;
}

function compare(what: string, own: Stage[], other: Stage[], measure: (stage: Stage) => number): void {
  const ratios = other
    .slice(0, own.length)
    .map((stage, n) => `${stage.name} ${(measure(own[n]) / measure(stage)).toFixed(2)}`);
  console.log(`${what}: ${ratios.join(', ')}`);
}

for (const way of options.dropped ? (['dropped'] as const) : options.way) {
  const own = await report('now', { checkout, path, way });
  if (options.baseline) {
    const baseline = await report('baseline', {
      checkout: builtRelease(checkout, options.baseline),
      path,
      way,
    });
    compare("Time over the baseline's", own, baseline, ({ seconds }) => seconds);
  }
  if (options.huge) {
    const huge = await report('huge', {
      checkout,
      path: fileIn('huge.hdf5', writeHugeChombo),
      way,
      stages: Math.min(3, options.stages ?? 3),
    });
    compare("Time over the 6 GB file's", huge, own, ({ seconds }) => seconds);
    compare("Memory over the 6 GB file's", huge, own, ({ pageMegabytes }) => pageMegabytes);
  }
}
