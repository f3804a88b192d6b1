import { openAsBlob, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { FILM_HASH_KEYWORD, type FilmInfo } from '../../view/film/film-settings';
import { pngChunk, pngText } from '../../view/link/png-chunks';
import { type Shard, shardParser } from '../terminal/arguments';
import { UsageError } from '../terminal/terminal';

/** Which frames of a film one run draws. */
export interface FrameSubset {
  frames?: { first: number; end?: number };
  shard?: Shard;
}

export function parseFrames(text: string): FrameSubset['frames'] {
  const [, first, end] = /^(\d*):(\d*)$/.exec(text) ?? [];
  if (first !== undefined && (!end || Number(end) > Number(first)))
    return { first: Number(first), end: end ? Number(end) : undefined };
  throw new InvalidArgumentError('Frames count from 0 and the end is left out: 0:100 is the first hundred.');
}

export const parseShard = shardParser('film');

/** Shards are interleaved, since some parts of a film are much slower to draw than others. */
export function framesOf({ frames, shard }: FrameSubset, count: number): number[] {
  const { first = 0, end = count } = frames ?? {};
  if (first >= count)
    throw new UsageError(`--frames starts at ${first}, and the film has the frames 0 to ${count - 1}.`);
  const range = Array.from({ length: Math.min(end, count) - first }, (_, n) => first + n);
  return shard ? range.filter((_, n) => n % shard.of === shard.number - 1) : range;
}

export interface FramePlan {
  frames: number[];
  skipped: number;
  /** Frames whose files may be replaced without --force. */
  truncated: number[];
}

const END_OF_PNG = pngChunk('IEND');
/** The film's hash is among a frame's first chunks. */
const HEAD_BYTES = 256;

/** The numbered files that a name such as `frames/f_%04d.png` stands for. */
export class FrameFiles {
  readonly folder: string;
  private readonly parts: { before: string; digits: number; after: string };

  constructor(readonly pattern: string) {
    const [, before, digits = '1', after] = /^([^%]*)%(?:0(\d))?d([^%]*)$/.exec(basename(pattern)) ?? [];
    if (before === undefined)
      throw new UsageError(
        `${pattern}: The name of a film's frames needs one number, as in frames/f_%04d.png.`,
      );
    this.folder = dirname(pattern);
    this.parts = { before, digits: Number(digits), after };
  }

  nameOf(frame: number): string {
    return this.parts.before + String(frame).padStart(this.parts.digits, '0') + this.parts.after;
  }

  /** The numbers of all files that have such a name. */
  private present(): number[] {
    const { before, after } = this.parts;
    return this.listing().flatMap((name) => {
      const frame = Number(name.slice(before.length, -after.length));
      return Number.isInteger(frame) && frame >= 0 && name === this.nameOf(frame) ? frame : [];
    });
  }

  /** Classifies the existing frames. `truncated` ones belong to this film, but were cut short by a crash or a copy. */
  async scan(mark: string): Promise<Record<'finished' | 'truncated' | 'foreign', number[]>> {
    const found = { finished: [] as number[], truncated: [] as number[], foreign: [] as number[] };
    for (const frame of this.present().sort((a, b) => a - b))
      found[await this.stateOf(frame, mark)].push(frame);
    return found;
  }

  async plan({ count, mark }: FilmInfo, options: FrameSubset & { force?: boolean }): Promise<FramePlan> {
    const subset = framesOf(options, count);
    const { finished, truncated, foreign } = await this.scan(mark);
    // No frame would replace these, and ffmpeg would join them to the film's end.
    const beyond = foreign.filter((frame) => frame >= count);
    this.refuseMixing(beyond, 'Delete the old frames, or choose another --out.');
    if (options.force) return { frames: subset, skipped: 0, truncated };
    this.refuseMixing(foreign, 'Choose another --out, or add --force to replace them.');
    const done = new Set(finished);
    const frames = subset.filter((frame) => !done.has(frame));
    return { frames, skipped: subset.length - frames.length, truncated };
  }

  refuseMixing(foreign: readonly number[], advice: string): void {
    if (foreign.length === 0) return;
    const others = foreign.length > 1 ? ` and ${foreign.length - 1} more are` : ' is';
    throw new UsageError(
      `${join(this.folder, this.nameOf(foreign[0]))}${others} not of this film: the settings, the data or the version of amrscope differ. ${advice}`,
    );
  }

  private async stateOf(frame: number, mark: string): Promise<'finished' | 'truncated' | 'foreign'> {
    try {
      const file = await openAsBlob(join(this.folder, this.nameOf(frame)));
      if (file.size === 0) return 'truncated';
      if ((await pngText(file.slice(0, HEAD_BYTES), FILM_HASH_KEYWORD, HEAD_BYTES)) !== mark)
        return 'foreign';
      const end = Buffer.from(await file.slice(-END_OF_PNG.length).arrayBuffer());
      return end.equals(END_OF_PNG) ? 'finished' : 'truncated';
    } catch {
      return 'foreign';
    }
  }

  private listing(): string[] {
    try {
      return readdirSync(this.folder);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT') return [];
      throw new UsageError(`${this.folder} cannot be listed as a folder (${code}). Choose another --out.`);
    }
  }
}
