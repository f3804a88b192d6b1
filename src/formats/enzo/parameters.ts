import type { Attributes } from '../../amr/dataset';
import type { ByteSource } from '../../io/byte-source';
import { damaged } from '../../io/data-error';
import { readText } from '../../io/text';
import { GROUPED_START, groupedParameters } from './grouped-parameters';

const words = (value: string): string[] => value.split(/\s+/).filter(Boolean);

function* plainParameters(text: string): Generator<[string, string]> {
  for (const line of text.split('\n')) {
    const equals = line.indexOf('=');
    const name = line.slice(0, Math.max(0, equals)).trim();
    if (name && !name.startsWith('#')) yield [name, line.slice(equals + 1).trim()];
  }
}

/** The `Name = values` lines of a parameter file. Where a name repeats, the last line counts, as in Enzo. */
export class Parameters {
  readonly file: string;
  private readonly values: Map<string, string>;

  constructor(source: ByteSource) {
    this.file = source.name;
    const text = readText(source);
    this.values = new Map(GROUPED_START.test(text) ? groupedParameters(text) : plainParameters(text));
  }

  /** The numbers that the value starts with; words may follow them. */
  numbers(name: string): number[] {
    const all = words(this.values.get(name) ?? '').map(Number);
    const end = all.findIndex((value) => !Number.isFinite(value));
    return end < 0 ? all : all.slice(0, end);
  }

  number(name: string): number | undefined {
    return this.numbers(name)[0];
  }

  require(name: string, count = 1): number[] {
    const values = this.numbers(name);
    if (values.length >= count) return values.slice(0, count);
    const wanted = count === 1 ? 'a number' : `${count} numbers`;
    const text = this.values.get(name);
    throw damaged(
      this.file,
      text === undefined
        ? `It has no line "${name}".`
        : `${name} should be ${wanted}, not "${text.slice(0, 60)}".`,
    );
  }

  attributes(): Attributes {
    return Object.fromEntries(
      [...this.values].map(([name, text]) => {
        const numbers = this.numbers(name);
        if (numbers.length === 0 || numbers.length < words(text).length) return [name, words(text).join(' ')];
        return [name, numbers.length === 1 ? numbers[0] : numbers];
      }),
    );
  }
}
