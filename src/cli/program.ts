import { existsSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { description, version } from '../../package.json';
import { DataError } from '../io/data-error';
import { memoryAdvice } from '../io/node-address-space';
import { JobError } from '../worker/protocol';
import { addCacheCommand } from './commands/cache';
import { check } from './commands/check';
import { addExportCommand } from './commands/export';
import { info } from './commands/info';
import { type Position, probePoints } from './commands/probe';
import { addRenderCommand } from './render/command';
import { PageError } from './render/headless-page';
import { serve } from './server/serve';
import { fieldOption, parsePosition, readingCommand, threadsOption } from './terminal/arguments';
import type { Terminal } from './terminal/terminal';
import { UsageError } from './terminal/terminal';

const EXIT_DATA_ERROR = 1;
const EXIT_USAGE_ERROR = 2;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

const isOutOfMemory = (error: unknown): boolean =>
  (error instanceof RangeError || error instanceof WebAssembly.RuntimeError) &&
  /allocation failed|allocate (Wasm )?memory/.test(error.message);

/** Before there was a command of that name, `amrscope cache` served a folder called so. It still does, with no other path. */
function withCacheAsPath(args: readonly string[]): readonly string[] {
  const isServing = args.slice(1).every((arg, n) => /^--(no-open$|port)/.test(arg) || args[n] === '--port');
  return args[0] === 'cache' && isServing && existsSync('cache') ? ['./cache', ...args.slice(1)] : args;
}

/** Runs the command and returns its exit status. `site` is the folder of the built page. */
export async function run(args: readonly string[], terminal: Terminal, site: string): Promise<number> {
  let status = 0;
  const linesOf = (text: string): string[] => text.trimEnd().split('\n');
  const program = new Command('amrscope')
    .description(`${description}.\nWithout a command, serves the page and the given files on this computer.`)
    .version(version)
    .exitOverride()
    .enablePositionalOptions()
    .helpCommand(true)
    .showHelpAfterError('See "amrscope --help".')
    .configureOutput({
      writeOut: (text) => terminal.print(linesOf(text)),
      writeErr: (text) => terminal.warn(linesOf(text)),
    })
    .argument('[path...]', 'files or folders to open in the page')
    .option('--port <n>', 'the port to listen on (default: any free one)', parsePort)
    .option('--no-open', 'only print the link; do not start a browser')
    .addOption(threadsOption())
    .action(async (paths, options) => void (await serve(paths, { ...options, site }, terminal)));

  readingCommand(program, 'info')
    .description('describe an output: domain, levels, fields, particles and attributes')
    .option('--stats', "add each field's min, max and integral over the leaf cells")
    .addOption(fieldOption())
    .action((paths, options) => info(paths, options, terminal));

  const positions: Position[] = [];
  const addPosition = (flag: Position['flag']) => (text: string) =>
    positions.push({ flag, numbers: parsePosition(text) });
  readingCommand(program, 'probe')
    .description('print the stored values of the finest cell at a position')
    .option(
      '--at <position>',
      "in the file's own units and coordinates: x,y,z, or on a curved grid its axes, such as r,theta,phi; repeat for more",
      addPosition('at'),
    )
    .option(
      '--xyz <x,y,z>',
      "a point in space on any grid, as the page has it, in the file's units; repeat for more",
      addPosition('xyz'),
    )
    .addOption(fieldOption())
    .action((paths, options) => probePoints(paths, { ...options, positions }, terminal));

  readingCommand(program, 'check')
    .description('test the geometry rules and read every value; exit with 1 if either fails')
    .action(async (paths, options) => {
      if (!(await check(paths, options, terminal))) status = EXIT_DATA_ERROR;
    });

  addCacheCommand(program, terminal);
  addExportCommand(program, terminal);
  addRenderCommand(program, site, terminal);

  try {
    await program.parseAsync(withCacheAsPath(args), { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE_ERROR;
    if (isOutOfMemory(error)) {
      terminal.warn([`amrscope: Node ran out of memory. ${memoryAdvice()}`]);
      return EXIT_DATA_ERROR;
    }
    const expected =
      error instanceof DataError ||
      error instanceof UsageError ||
      error instanceof PageError ||
      error instanceof JobError;
    const trace = String(error instanceof Error ? error.stack : error);
    terminal.warn(expected ? [`amrscope: ${error.message}`] : linesOf(`amrscope: internal error. ${trace}`));
    return error instanceof UsageError ? EXIT_USAGE_ERROR : EXIT_DATA_ERROR;
  }
}
