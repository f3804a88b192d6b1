import { decode, encode } from 'cbor2';
import type { Progress } from '../io/progress';
import { discard, discardReceived } from '../io/read-context';
import type { Outcome } from './protocol';

// What passes between a page's worker and the command's server. A call is CBOR in an address. Its answer is a run of
// messages, each deflated CBOR after its packed and its unpacked length.

export const CALL_PARAMETER = 'call';
const HEAD_BYTES = 8;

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
  const plain = encode(message, { chunkSize: 2 ** 16 });
  const deflated = deflate(plain);
  const frame = new Uint8Array(HEAD_BYTES + deflated.length);
  const head = new DataView(frame.buffer);
  head.setUint32(0, deflated.length, true);
  head.setUint32(4, plain.length, true);
  frame.set(deflated, HEAD_BYTES);
  return frame;
}

/** Takes a stream's bytes in parts of any length. It frees each chunk once it is used, or hundreds of MB would pile up. */
function partsOf(
  stream: ReadableStream<Uint8Array>,
): (length: number) => Promise<Uint8Array<ArrayBuffer> | undefined> {
  const reader = stream.getReader();
  let rest: Uint8Array = new Uint8Array();
  let own: ArrayBufferLike | undefined;
  return async (length) => {
    const [part, used] = [new Uint8Array(length), [] as ArrayBufferLike[]];
    for (let filled = 0; filled < length; ) {
      if (rest.length === 0) {
        if (own) used.push(own);
        const { value } = await reader.read();
        if (!value) return undefined;
        rest = value;
        // A buffer that is larger than its chunk may hold the next one too.
        own = value.length === value.buffer.byteLength ? value.buffer : undefined;
      }
      const count = Math.min(length - filled, rest.length);
      part.set(rest.subarray(0, count), filled);
      [rest, filled] = [rest.subarray(count), filled + count];
    }
    discardReceived(used);
    return part;
  };
}

/** A part's arrays are valid only until the next message. Ends early, without an outcome, if the answer is cut short. */
export async function* messagesIn(body: ReadableStream<Uint8Array>): AsyncGenerator<ServerMessage> {
  const take = partsOf(body);
  for (;;) {
    const head = await take(HEAD_BYTES);
    const [packedLength, length] = head
      ? [0, 4].map((at) => new DataView(head.buffer).getUint32(at, true))
      : [];
    const packed = head && (await take(packedLength));
    if (!packed) return;
    const { readable, writable } = new DecompressionStream('deflate');
    const [plain] = await Promise.all([partsOf(readable)(length), writable.getWriter().write(packed)]);
    if (!plain) return;
    discard(packed.buffer);
    yield decode<ServerMessage>(plain);
    discard(plain.buffer);
  }
}
