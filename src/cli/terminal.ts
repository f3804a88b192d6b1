interface Stream {
  write(text: string): unknown;
}

/** Control characters can drive a terminal, and direction marks can disguise a line. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Writes them the way JSON does, so a line of JSON keeps its meaning. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const joined = (lines: readonly string[]): string => lines.map((line) => `${printable(line)}\n`).join('');

/** The only way out for text, since any of it may come from a file. */
export class Terminal {
  constructor(
    private readonly stdout: Stream,
    private readonly stderr: Stream,
  ) {}

  print(lines: readonly string[]): void {
    this.stdout.write(joined(lines));
  }

  printJson(value: unknown): void {
    this.print(JSON.stringify(value, null, 2).split('\n'));
  }

  warn(lines: readonly string[]): void {
    this.stderr.write(joined(lines));
  }
}
