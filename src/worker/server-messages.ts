import { decode, encode } from 'cbor2';
import type { Progress } from '../io/progress';
import type { Outcome } from './protocol';

// What passes between a page's worker and the command's server. A call is CBOR in an address. Its answer is a run of
// messages, each its length in four bytes and then deflated CBOR.

export const CALL_PARAMETER = 'call';

export interface ServerCall {
  /** Differs for each opening of the files in a page, which then gets readers that have not read them before. */
  visit: string;
  /** The output's path below the served folder. */
  output: string;
  priority: number;
  method: string;
  args: unknown[];
}

/** An answer ends with an outcome. Bricks come ahead of it, as parts. */
export type ServerMessage = { progress: Progress } | { part: unknown } | Outcome;

export function writeCall(call: ServerCall): string {
  return encodeURIComponent(btoa(Array.from(encode(call), (byte) => String.fromCharCode(byte)).join('')));
}

/** `text` is the parameter's decoded value. */
export const readCall = (text: string): unknown =>
  decode(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)));

export function framed(message: ServerMessage, deflate: (bytes: Uint8Array) => Uint8Array): Uint8Array {
  const deflated = deflate(encode(message, { chunkSize: 2 ** 16 }));
  const frame = new Uint8Array(4 + deflated.length);
  new DataView(frame.buffer).setUint32(0, deflated.length, true);
  frame.set(deflated, 4);
  return frame;
}

async function inflated(pieces: Uint8Array[]): Promise<Uint8Array> {
  const stream = new ReadableStream<BufferSource>({
    start(controller) {
      for (const piece of pieces) controller.enqueue(piece as BufferSource);
      controller.close();
    },
  });
  return new Uint8Array(
    await new Response(stream.pipeThrough(new DecompressionStream('deflate'))).arrayBuffer(),
  );
}

/** Ends early, without an outcome, if the answer is cut short. */
export async function* messagesIn(body: ReadableStream<Uint8Array>): AsyncGenerator<ServerMessage> {
  const reader = body.getReader();
  let rest: Uint8Array = new Uint8Array();
  async function take(length: number): Promise<Uint8Array[] | undefined> {
    const pieces: Uint8Array[] = [];
    for (let missing = length; missing > 0; ) {
      if (rest.length === 0) {
        const { value } = await reader.read();
        if (!value) return undefined;
        rest = value;
      }
      pieces.push(rest.subarray(0, missing));
      [rest, missing] = [rest.subarray(missing), missing - Math.min(missing, rest.length)];
    }
    return pieces;
  }
  for (;;) {
    const head = await take(4);
    const bytes = head && Uint8Array.from(head.flatMap((piece) => [...piece]));
    const pieces = bytes && (await take(new DataView(bytes.buffer).getUint32(0, true)));
    if (!pieces) return;
    yield decode<ServerMessage>(await inflated(pieces));
  }
}
