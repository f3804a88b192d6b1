import type { Command } from 'commander';
import { describeGaps, type FieldStatistics } from '../../analysis/statistics';
import { DataError } from '../../io/data-error';
import { cacheFolderPath } from '../../io/node-cache-folder';
import { nodeFiles } from '../../io/node-files';
import { progressText } from '../../io/progress';
import { printedNumber } from '../../units/number-text';
import type { PassRequest } from '../../worker/output-bricks';
import { type Job, PRIORITIES } from '../../worker/protocol';
import type { ReaderPool } from '../../worker/reader-pool';
import { chosenFields, openOutput, type ReadOptions } from '../files/open-output';
import { DiskReaders, defaultThreads } from '../server/threads';
import { fieldOption, readingCommand, type Shard, shardParser, threadsOption } from '../terminal/arguments';
import { formatTable, type Terminal } from '../terminal/terminal';

interface CacheOptions extends ReadOptions {
  field?: string[];
  shard?: Shard;
  threads?: number;
}

/** Each task cuts its shard again for its threads. The cuts are the same on every node, whatever its cores. */
const PARTS_OF_A_SHARD = 32;
/** A page's usual budget, which decides whether it averages the root. */
const PAGE_BUDGET = { bytes: 640 * 2 ** 20, textureSide: 2048 };

function notKept(name: string): DataError {
  return new DataError(
    name,
    `The result cannot be kept in ${cacheFolderPath()}.`,
    'Set AMRSCOPE_CACHE to a folder that can be written and has room, and unpack an output that is in an archive.',
  );
}

async function runShard(
  pool: ReaderPool,
  request: PassRequest,
  { number, of }: Shard,
  job: Job,
): Promise<boolean> {
  const parts = Array.from({ length: PARTS_OF_A_SHARD }, (_, n) => (number - 1) * PARTS_OF_A_SHARD + n);
  return pool.runShards(request, parts, of * PARTS_OF_A_SHARD, job);
}

async function cache(paths: readonly string[], options: CacheOptions, terminal: Terminal): Promise<void> {
  const { dataset, path } = await openOutput(nodeFiles(paths), terminal, options.output, false);
  const fields = chosenFields(dataset, options.field).fields.map(({ name }) => name);
  const job: Job = {
    signal: new AbortController().signal,
    priority: PRIORITIES.picture,
    onProgress: (progress) => terminal.progress(progressText(progress), progress.fraction),
  };
  const readers = new DiskReaders(paths, options.threads ?? defaultThreads());
  const found: [string, FieldStatistics][] = [];
  try {
    const { pool, description } = await readers.open(path, job);
    const isDrawn = !description.isSmall && (!dataset.curvilinear || description.mapping);
    for (const field of fields) {
      const request = { field, gridHash: description.gridHash };
      const last = dataset.levels.length - 1;
      const { meansUpTo } = isDrawn ? await pool.survey(request, PAGE_BUDGET, job) : { meansUpTo: undefined };
      for (const lastLevel of new Set([meansUpTo ?? last, last])) {
        const pass = { ...request, lastLevel, keepsMeans: lastLevel === meansUpTo };
        if (options.shard) {
          if (!(await runShard(pool, pass, options.shard, job))) throw notKept(dataset.name);
          continue;
        }
        const { isKept, fieldSummary } = await pool.pass(pass, job);
        if (!isKept) throw notKept(dataset.name);
        const { min, max, integral, nonFiniteCells, missingPatches } = fieldSummary;
        if (lastLevel === last) found.push([field, { min, max, integral, nonFiniteCells, missingPatches }]);
      }
    }
  } finally {
    readers.close();
  }
  const { shard, json } = options;
  terminal.warn(found.flatMap(([field, statistics]) => describeGaps(field, statistics)));
  if (json)
    terminal.printJson({
      folder: cacheFolderPath(),
      shard,
      fields: shard ? undefined : Object.fromEntries(found),
    });
  else if (shard)
    terminal.print([`Kept part ${shard.number} of ${shard.of} of ${dataset.name} in ${cacheFolderPath()}.`]);
  else {
    const rows = found.map(([field, { min, max, integral }]) => [
      field,
      ...[min, max, integral].map((value) => (min <= max ? printedNumber(value) : '-')),
    ]);
    terminal.print([
      ...formatTable([['name', 'min', 'max', 'integral'], ...rows], 1),
      '',
      `Kept in ${cacheFolderPath()}.`,
    ]);
  }
}

export function addCacheCommand(program: Command, terminal: Terminal): void {
  readingCommand(program, 'cache')
    .description(
      "read a large output once, on all cores, and keep each field's means and statistics for the page",
    )
    .addOption(fieldOption())
    .option(
      '--shard <I/N>',
      'only part I of N, counted from 1; run it once more without this to merge the parts',
      shardParser('pass'),
    )
    .addOption(threadsOption())
    .action((paths, options) => cache(paths, options, terminal));
}
