import { type Command, InvalidArgumentError, Option } from 'commander';

export function readingCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument('<file...>', "an output's file or folder")
    .option('--output <name>', 'which output or time step, if there are several (default: the last)')
    .option('--json', 'print only JSON on stdout');
}

export function fieldOption(): Option {
  return new Option(
    '--field <name>',
    'only this field, or a formula such as "xmom / density"; repeat for more',
  ).argParser((text, earlier: string[] = []) => [...earlier, text]);
}

export function parsePosition(text: string): number[] {
  const position = text.split(',').map((part) => (part.trim() ? Number(part) : Number.NaN));
  if (position.length <= 3 && position.every(Number.isFinite)) return position;
  throw new InvalidArgumentError('A position is up to three numbers with commas between them.');
}

export function parseWholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0.');
}

export interface Shard {
  number: number;
  of: number;
}

/** `whole` names what is cut into parts, for the message. */
export function shardParser(whole: string): (text: string) => Shard {
  return (text) => {
    const [, number, of] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
    if (number >= 1 && number <= of) return { number, of };
    throw new InvalidArgumentError(
      `Shards count from 1: the four parts of a ${whole} are 1/4, 2/4, 3/4 and 4/4.`,
    );
  };
}

export function threadsOption(): Option {
  return new Option(
    '--threads <n>',
    'how many threads read a large output (default: one for each core)',
  ).argParser((text) => {
    if (/^[1-9]\d*$/.test(text)) return Number(text);
    throw new InvalidArgumentError('It must be a whole number from 1.');
  });
}
