import type { BrickBatch } from '../bricks/brick';
import type { Budget } from '../bricks/layout';
import type { PassResult } from '../bricks/pass/kept-pass';
import type { BrickSource, Measurement } from './brick-source';
import type { ArgumentsOf, ResultOf } from './methods';
import type { BrickRequest, FieldRequest, PassRequest, Survey } from './output-bricks';
import type { Job } from './protocol';

/** A browser makes six requests to a server at once, and a probe and a pass need one each. */
export const SERVER_LANES = 4;

type Call = (method: string, args: unknown[], job: Job) => Promise<{ value: unknown } | undefined>;

/** The command's server, which works beside the data. If it declines, `local` reads the files from it instead. */
export class ServerSource implements BrickSource {
  private hasDeclined = false;

  constructor(
    private readonly call: Call,
    private readonly local: BrickSource,
  ) {}

  get lanes(): number {
    return this.hasDeclined ? this.local.lanes : SERVER_LANES;
  }

  survey(request: FieldRequest, budget: Budget, job: Job): Promise<Survey> {
    return this.ask('survey', [request, budget], job, () => this.local.survey(request, budget, job));
  }

  pass(request: PassRequest, job: Job): Promise<PassResult> {
    return this.ask('pass', [request], job, () => this.local.pass(request, job));
  }

  bricks(request: BrickRequest, lane: number, job: Job): Promise<BrickBatch> {
    // Beside the data, making a parent again is cheaper than sending it.
    const families = request.families.map(({ level, at }) => ({ level, at }));
    return this.ask('bricks', [{ ...request, families }, lane], job, () =>
      this.local.bricks(request, lane, job),
    );
  }

  async measure<Name extends Measurement>(
    method: Name,
    args: ArgumentsOf<Name>,
    job: Job,
  ): Promise<ResultOf<Name>> {
    const result = await this.ask(method, args, job, () => this.local.measure(method, args, job));
    // A file travels as its bytes.
    const { blob } = (result ?? {}) as { blob?: unknown };
    if (!(blob instanceof Uint8Array)) return result;
    return {
      ...(result as object),
      blob: new Blob([blob as BlobPart], { type: 'image/fits' }),
    } as ResultOf<Name>;
  }

  dispose(): void {
    this.local.dispose();
  }

  private async ask<Result>(
    method: string,
    args: unknown[],
    job: Job,
    instead: () => Promise<Result>,
  ): Promise<Result> {
    const answer = this.hasDeclined ? undefined : await this.call(method, args, job);
    if (answer) return answer.value as Result;
    this.hasDeclined = true;
    return instead();
  }
}
