import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { description, version } from '../../package.json';
import { DataError } from '../io/data-error';
import { check } from './check';
import { info } from './info';
import { probePoints } from './probe';
import { serve } from './serve';
import type { Terminal } from './terminal';
import { UsageError } from './usage-error';

const BAD_DATA = 1;
const BAD_CALL = 2;

function readingCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument('<file...>', "an output's file or folder")
    .option('--output <name>', 'which output or time step, if there are several (default: the last)')
    .option('--json', 'print only JSON on stdout');
}

function fieldOption(): Option {
  return new Option(
    '--field <name>',
    'only this field, or a formula such as "xmom / density"; repeat for more',
  ).argParser((text, earlier: string[] = []) => [...earlier, text]);
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

function addPosition(text: string, earlier: number[][] = []): number[][] {
  const position = text.split(',').map((part) => (part.trim() ? Number(part) : Number.NaN));
  if (position.length <= 3 && position.every(Number.isFinite)) return [...earlier, position];
  throw new InvalidArgumentError('A position is up to three numbers with commas between them.');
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
    .action(async (paths, options) => void (await serve(paths, { ...options, site }, terminal)));

  readingCommand(program, 'info')
    .description('describe an output: domain, levels, fields, particles and attributes')
    .option('--stats', "add each field's min, max and integral over the leaf cells")
    .addOption(fieldOption())
    .action((paths, options) => info(paths, options, terminal));

  readingCommand(program, 'probe')
    .description('print the stored values of the finest cell at a position')
    .requiredOption(
      '--at <x,y,z>',
      "a position in the file's units (x,y in 2D); repeat for more",
      addPosition,
    )
    .addOption(fieldOption())
    .action((paths, options) => probePoints(paths, options, terminal));

  readingCommand(program, 'check')
    .description('test the geometry rules; exit with 1 on a breach')
    .action(async (paths, options) => {
      if (!(await check(paths, options, terminal))) status = BAD_DATA;
    });

  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_CALL;
    const expected = error instanceof DataError || error instanceof UsageError;
    const trace = String(error instanceof Error ? error.stack : error);
    terminal.warn(expected ? [`amrscope: ${error.message}`] : linesOf(`amrscope: internal error. ${trace}`));
    return error instanceof UsageError ? BAD_CALL : BAD_DATA;
  }
}
