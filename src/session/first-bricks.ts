import { bytesOfBrick } from '../bricks/brick';
import type { Volume } from '../bricks/volume';
import { fieldProblem } from '../fields/formula';
import { FIELDS_TO_TRY, fieldsByInterest, isConstant } from '../view/defaults/field';
import { hasCode, type Job } from '../worker/protocol';
import { BrickLoader } from './brick-loader';
import type { OpenDataset } from './data-source';
import { withCachedDetail } from './refinement';
import type { Session } from './session';
import type { Loaded, LoadedField } from './state';

// The bricks that a field, or a colour field, needs before it can be shown.

const MAX_ATTEMPTS = 4;

/** Reads what a field's first picture needs: for a large output, only the top level. Retries with a lower budget. */
export async function buildField(
  session: Session,
  dataset: OpenDataset,
  field: string,
  job: Job,
): Promise<LoadedField> {
  const { textureSide } = await session.obtainDisplay();
  for (let tries = 1; ; tries++) {
    try {
      const stream = await dataset.stream(
        field,
        { bytes: session.budgets.bytesFor(dataset.source), textureSide },
        job,
      );
      const loader = new BrickLoader(dataset, [stream]);
      return loader.loaded(await loader.readFirst(job));
    } catch (error) {
      if (!hasCode(error, 'memory') || tries === MAX_ATTEMPTS || !session.budgets.lower(dataset.source))
        throw error;
    }
  }
}

export async function withColor(session: Session, loaded: Loaded, field: string, job: Job): Promise<Loaded> {
  const { dataset, stream, families } = loaded;
  const streams = [stream, await dataset.stream(field, stream.layout.budget, job)];
  const loader = new BrickLoader(dataset, streams, families);
  return withCachedDetail(session, { ...loaded, ...loader.loaded(await loader.readFirst(job)) });
}

export const bytesOf = ({ bricks }: Volume): number =>
  bricks.reduce((sum, brick) => sum + bytesOfBrick(brick), 0);

/** Builds the wanted field if the output has it, and else the most interesting one that is not constant. */
export async function buildFirstField(
  session: Session,
  dataset: OpenDataset,
  wanted: string | undefined,
  job: Job,
): Promise<LoadedField> {
  if (wanted && !fieldProblem(wanted, dataset.summary)) return buildField(session, dataset, wanted, job);
  const [first, ...others] = fieldsByInterest(dataset.summary.fields.map(({ name }) => name)).slice(
    0,
    FIELDS_TO_TRY,
  );
  const built = await buildField(session, dataset, first, job);
  for (const field of isConstant(built.fieldSummary) ? others : []) {
    const other = await buildField(session, dataset, field, job);
    if (!isConstant(other.fieldSummary)) return other;
  }
  return built;
}

/** A colour field that fails is tried again, and reported, once the picture is up. */
export async function tryWithColor(
  session: Session,
  loaded: Loaded,
  field: string | null | undefined,
  job: Job,
): Promise<Loaded> {
  if (field && field === loaded.color?.fieldSummary.field) return loaded;
  const plain = { ...loaded, color: undefined };
  return field ? withColor(session, plain, field, job).catch(() => plain) : plain;
}
