import { MESSAGE } from '../object-header';
import type { Cursor } from '../structures';
import type { CheckedStructures } from './checked-structures';

/** The messages of an object header that say what the object holds, by kind. */
export type Header = Map<number, Cursor>;

const IGNORED: readonly number[] = [
  MESSAGE.nil,
  MESSAGE.attribute,
  MESSAGE.attributeInfo,
  MESSAGE.time,
  MESSAGE.linkCount,
];
/** "Constant" and "do not share". Other flags mark messages that are shared, or that a library did not understand. */
const HARMLESS_FLAGS = 1 | 4;
const OLD_PREFIX_BYTES = 16;
/** The options of a new header: the width of its size, and whether it has times. */
const [SIZE_WIDTH, HAS_TIMES] = [3, 32];

/** Reads a whole object header, in version 1 or 2. A group's link messages come apart, as only they may repeat. */
export function readHeader(file: CheckedStructures, address: number): { header: Header; links: Cursor[] } {
  const prefix = file.at(address, 32);
  const isOld = prefix.bytes[0] === 1;
  let stated = 0;
  const blocks = new Map<number, Cursor>();
  if (isOld) {
    stated = prefix.skip(2).number(2);
    blocks.set(address, file.exactly(address + OLD_PREFIX_BYTES, prefix.skip(4).number(4)));
  } else {
    file.expect(prefix.text(4) === 'OHDR' && prefix.number(1) === 2);
    const options = prefix.number(1);
    file.expect((options & ~(SIZE_WIDTH | HAS_TIMES)) === 0);
    const length = prefix.skip(options & HAS_TIMES ? 16 : 0).number(1 << (options & SIZE_WIDTH));
    file.verify(address, prefix.at + length);
    blocks.set(address, file.exactly(address + prefix.at, length));
  }

  const header: Header = new Map();
  const links: Cursor[] = [];
  let count = 0;
  for (const block of blocks.values()) {
    // A new block can end in a gap that is too small for a message.
    for (; block.remaining >= (isOld ? 1 : 4); count++) {
      const kind = block.number(isOld ? 2 : 1);
      const size = block.number(2);
      file.expect((block.number(1) & ~HARMLESS_FLAGS) === 0 && (!isOld || size % 8 === 0));
      const body = block.skip(isOld ? 3 : 0).take(size);
      if (kind === MESSAGE.continuation) {
        const [start, length] = [body.address(), body.length()];
        file.expect(!blocks.has(start) && length >= 8);
        if (!isOld) file.verify(start, length - 4);
        blocks.set(start, isOld ? file.exactly(start, length) : file.exactly(start, length - 4, 'OCHK'));
      } else if (kind === MESSAGE.link) links.push(body);
      else if (!IGNORED.includes(kind)) {
        file.expect(!header.has(kind));
        header.set(kind, body);
      }
    }
  }
  file.expect(!isOld || count === stated);
  return { header, links };
}

export function expectOnly(file: CheckedStructures, header: Header, kinds: readonly number[]): void {
  for (const kind of header.keys()) file.expect(kinds.includes(kind));
}
