import type { BrickBatch } from '../bricks/brick';
import type { Budget } from '../bricks/layout';
import type { PassResult } from '../bricks/pass/kept-pass';
import type { ArgumentsOf, ResultOf } from './methods';
import type { BrickRequest, FieldRequest, PassRequest, Survey } from './output-bricks';
import type { Job } from './protocol';

/** The requests that read stored values and give few numbers. */
export const MEASUREMENTS = ['probe', 'line', 'profile', 'pixels', 'values', 'seekMaximum'] as const;
export type Measurement = (typeof MEASUREMENTS)[number];

/** Where one output's bricks and measurements come from: the page's own workers, or the command's server. */
export interface BrickSource {
  /** How many batches of bricks are worth having under way. Neighbouring batches should take the same lane. */
  readonly lanes: number;
  survey(request: FieldRequest, budget: Budget, job: Job): Promise<Survey>;
  pass(request: PassRequest, job: Job): Promise<PassResult>;
  bricks(request: BrickRequest, lane: number, job: Job): Promise<BrickBatch>;
  measure<Name extends Measurement>(method: Name, args: ArgumentsOf<Name>, job: Job): Promise<ResultOf<Name>>;
  dispose(): void;
}
