import { withExtremes } from '../analysis/field-summary';
import type { BrickBatch } from '../bricks/brick';
import { type PackedBatch, unpackBatch } from '../bricks/cache/brick-codec';
import { DataError } from '../io/data-error';
import { servedFolderOf } from '../io/remote/addresses';
import { type Job, JobError } from './protocol';
import { CALL_PARAMETER, messagesIn, type ServerCall, writeCall } from './server-messages';

/** The server sends a message at least every few seconds while it works. */
const SILENCE_MILLISECONDS = 30_000;

function joinBatches(parts: BrickBatch[]): BrickBatch {
  return {
    families: parts.flatMap(({ families }) => families),
    extremes: parts.map(({ extremes }) => extremes).reduce(withExtremes),
  };
}

/**
 * Has the command's server run a method beside the output at `path`. Resolves to undefined if that server runs none, or
 * none on this output.
 */
export async function callServer(
  { path, name }: { path: string; name: string },
  call: Pick<ServerCall, 'visit' | 'method' | 'args'>,
  { signal, onProgress, priority }: Job,
): Promise<{ value: unknown } | undefined> {
  const folder = servedFolderOf(path);
  if (!folder) return undefined;
  const query = `?${CALL_PARAMETER}=${writeCall({ ...call, priority, output: path.slice(folder.length) })}`;
  const silence = new AbortController();
  let timer = setTimeout(() => silence.abort(), SILENCE_MILLISECONDS);
  const parts: BrickBatch[] = [];
  try {
    const response = await fetch(folder + query, { signal: AbortSignal.any([signal, silence.signal]) });
    if (response.status === 404) return undefined;
    for await (const message of response.ok && response.body ? messagesIn(response.body) : []) {
      clearTimeout(timer);
      timer = setTimeout(() => silence.abort(), SILENCE_MILLISECONDS);
      if ('progress' in message) onProgress(message.progress);
      else if ('part' in message) parts.push(unpackBatch(message.part as PackedBatch));
      else if ('code' in message) throw new JobError(message.code, message.message);
      else return { value: parts.length > 0 ? joinBatches(parts) : message.value };
    }
  } catch (error) {
    if (error instanceof JobError || error instanceof RangeError) throw error;
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
  throw new DataError(
    name,
    'The connection to its server was lost.',
    'Check that the amrscope command and its tunnel still run.',
  );
}
