import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { Vec3 } from '../../amr/vec3';
import type { CacheFolder } from '../../io/cache-folder';
import { noSteps, type Steps } from '../../io/progress';
import type { Cover } from '../build/cover';
import { blockKey, blockSides, type LevelReader } from '../build/level-reader';
import { FieldPass, type Shard, type Unit, type UnitResult, unitsOf, unitsOfShard } from './field-pass';
import { type PassFile, PassWriter, readPassFile, type Stamps } from './pass-file';

/** What the page gets from a pass. */
export interface PassResult extends Pick<UnitResult, 'fieldSummary' | 'ranges'> {
  /** The size of the blocks that `ranges` has, for each level from `firstLevel`. */
  blockSides: Vec3[];
  firstLevel: number;
  /** Other readers find its means too. */
  isKept: boolean;
}

/** The output that a pass is of. */
export interface PassOrigin {
  /** Tells it from other outputs. */
  identity: string;
  /** Of the files that have been read. Undefined if one of them has no stamp. */
  stamps(): Stamps | undefined;
  stampOf(path: string): string | undefined;
}

export interface PassScope {
  /** With 0, only the root is averaged. */
  lastLevel: number;
  /** Not where the file's own means are used, and the pass is only for the statistics. */
  keepsMeans: boolean;
}

type ShardResult = [key: string, result: UnitResult][];

/** About the most means that are kept of one field, in a file and in a reader's memory. */
const KEPT_BYTES = 256 * 2 ** 20;
const REMEMBERED_BYTES = 64 * 2 ** 20;

/** A pass over one field, whose shards and result are kept in a cache folder, if there is one. */
export class KeptPass {
  private readonly name: string;
  private knownUnits?: Unit[];

  /** `reader` trusts no stored means. */
  constructor(
    private readonly reader: LevelReader,
    private readonly scope: PassScope,
    private readonly origin: PassOrigin,
    private readonly folder: CacheFolder | undefined,
  ) {
    const text = JSON.stringify([origin.identity, reader.field, scope.lastLevel, scope.keepsMeans]);
    this.name = bytesToHex(sha256(utf8ToBytes(text))).slice(0, 32);
  }

  /** The finished pass, unless it is missing, damaged or outdated. */
  async find(): Promise<PassFile<PassResult> | undefined> {
    return this.open<PassResult>(this.name);
  }

  /** Whether shards are of use: the pass is yet to be done, and a reader can hand its part to another. */
  async needsShards(): Promise<boolean> {
    if (!this.origin.stamps() || (await this.find())) return false;
    const file = await this.folder?.create(`trial-${this.name}`);
    file?.discard();
    return file !== undefined;
  }

  /** The steps give whether the shard is kept. What other shards have done, of any count, is not done again. */
  async shard(shard: Shard): Promise<Steps<boolean>> {
    if (await this.find()) return noSteps(true);
    const left = new Set(unitsOfShard(this.units, shard));
    for (const name of await this.shardNames()) {
      const [first, end] = name.split('-').slice(1).map(Number);
      const shared = this.units.slice(first, end).filter((unit) => left.has(unit));
      if (shared.length > 0 && (await this.open(name))) for (const unit of shared) left.delete(unit);
    }
    const units = [...left];
    if (units.length === 0) return noSteps(true);
    // A file holds a run of units, so any that are done between those that are left are done again.
    const [first, end] = [this.units.indexOf(units[0]), this.units.indexOf(units[units.length - 1]) + 1];
    const file = this.origin.stamps() && (await this.folder?.create(`${this.name}-${first}-${end}`));
    return file ? this.shardSteps(new PassWriter(file), this.units.slice(first, end)) : noSteps(false);
  }

  /** Merges the shards that are there, of any count, and does the rest itself. */
  async finish(): Promise<Steps<PassResult>> {
    const found = await this.find();
    if (found) return noSteps(found.result);
    const names = await this.shardNames();
    const shards: PassFile<ShardResult>[] = [];
    for (const name of names) {
      const shard = await this.open<ShardResult>(name);
      if (shard) shards.push(shard);
    }
    return this.finishSteps(
      new PassWriter(this.origin.stamps() && (await this.folder?.create(this.name))),
      shards,
      names,
    );
  }

  private get units(): Unit[] {
    this.knownUnits ??= unitsOf(this.reader, this.scope.lastLevel);
    return this.knownUnits;
  }

  private async shardNames(): Promise<string[]> {
    return (await this.folder?.names())?.filter((name) => name.startsWith(`${this.name}-`)) ?? [];
  }

  private async open<Result>(name: string): Promise<PassFile<Result> | undefined> {
    const source = await this.folder?.open(name);
    if (!source) return undefined;
    const file = readPassFile<Result>(source, () => void this.folder?.remove(name));
    if (file?.stamps.every(([path, stamp]) => this.origin.stampOf(path) === stamp)) return file;
    await this.folder?.remove(name);
    return undefined;
  }

  private *shardSteps(writer: PassWriter, units: Unit[]): Steps<boolean> {
    const keep = (key: string, cover: Cover): void => writer.add(key, cover);
    const pass = new FieldPass(this.reader, {
      lastLevel: this.scope.lastLevel,
      keptBytes: this.scope.keepsMeans ? KEPT_BYTES : 0,
      keep,
    });
    try {
      const results = yield* pass.run(units);
      return writer.commit([...results], this.origin.stamps());
    } finally {
      writer.discard();
    }
  }

  private *finishSteps(
    writer: PassWriter,
    shards: PassFile<ShardResult>[],
    names: string[],
  ): Steps<PassResult> {
    const { reader, units } = this;
    const { lastLevel, keepsMeans } = this.scope;
    const { pyramid } = reader;
    const keep = (key: string, cover: Cover): void => {
      if (keepsMeans) writer.add(key, cover);
      reader.remember(key, cover);
    };
    const keptBytes = !keepsMeans ? 0 : writer.isWriting ? KEPT_BYTES : REMEMBERED_BYTES;
    const pass = new FieldPass(reader, { lastLevel, keptBytes, keep });
    const holders = new Map(shards.flatMap((shard) => shard.keys.map((key) => [key, shard] as const)));
    const { kept } = reader;
    reader.kept = (key) => holders.get(key)?.cover(key);
    try {
      const done = new Map(shards.flatMap(({ result }) => result));
      const missing = units.filter(({ level, at }) => !done.has(blockKey(level, at)));
      for (const [key, result] of yield* pass.run(missing)) done.set(key, result);
      const { fieldSummary, ranges } = yield* pass.join(units, done);
      for (const key of keepsMeans ? holders.keys() : []) {
        const cover = holders.get(key)?.cover(key);
        if (cover) writer.add(key, cover);
        yield { phase: 'averaging', subject: reader.field, fraction: 1 };
      }
      const sides = Array.from({ length: lastLevel + 1 - pyramid.first }, (_, n) =>
        blockSides(pyramid, pyramid.first + n),
      );
      const result = { fieldSummary, ranges, blockSides: sides, firstLevel: pyramid.first, isKept: true };
      const own = this.origin.stamps();
      const isKept = writer.commit(
        result,
        own && [...new Map([...shards.flatMap(({ stamps }) => stamps), ...own])],
      );
      if (isKept) for (const name of names) void this.folder?.remove(name);
      return { ...result, isKept };
    } finally {
      reader.kept = kept;
      writer.discard();
    }
  }
}
