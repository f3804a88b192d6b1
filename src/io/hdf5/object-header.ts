import { type Datatype, readName, readType } from './datatypes';
import type { Cursor, Structures } from './structures';
import { paddedTo8 } from './structures';

export const MESSAGE = {
  nil: 0,
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  oldFillValue: 4,
  fillValue: 5,
  link: 6,
  layout: 8,
  groupInfo: 10,
  filters: 11,
  attribute: 12,
  sharedTable: 15,
  continuation: 16,
  symbolTable: 17,
  time: 18,
  attributeInfo: 21,
  linkCount: 22,
} as const;
/** The flag of a shared message, whose body only points to the real message. */
const SHARED = 2;
const IN_SHARED_HEAP = 1;
const HEAP_ID_BYTES = 8;
const NULL_SPACE = 2;

interface Message {
  kind: number;
  flags: number;
  body: Cursor;
}

/** The messages of an object header, in version 1 or 2. Later blocks are read only when they are reached. */
function* messagesAt(file: Structures, address: number): Generator<Message> {
  const prefix = file.at(address, 40);
  const isOld = prefix.bytes[0] === 1;
  const options = isOld ? 0 : prefix.skip(5).number(1);
  prefix.skip(isOld ? 8 : (options & 32 ? 16 : 0) + (options & 16 ? 4 : 0));
  const firstBytes = prefix.number(isOld ? 4 : 1 << (options & 3));
  const blocks = new Map([[address + (isOld ? 16 : prefix.at), firstBytes]]);
  const [kindBytes, spareBytes] = isOld ? [2, 3] : [1, options & 4 ? 2 : 0];

  for (const [start, length] of blocks) {
    for (const block = file.at(start, length); block.remaining >= kindBytes + 3 + spareBytes; ) {
      const [kind, size, flags] = [block.number(kindBytes), block.number(2), block.number(1)];
      const body = block.skip(spareBytes).take(size);
      if (kind !== MESSAGE.continuation) yield { kind, flags, body };
      else if (isOld) blocks.set(body.address(), body.length());
      // These blocks lie between a signature and a checksum.
      else blocks.set(body.address() + 4, body.length() - 8);
    }
  }
}

function firstMessage(file: Structures, address: number, kind: number): Message {
  for (const message of messagesAt(file, address)) if (message.kind === kind) return message;
  throw file.corruptionError();
}

/** The heap in which a file keeps one copy of each message of this kind, for all objects that have it. */
function sharedHeap(file: Structures, kind: number): (id: Cursor) => Cursor {
  const { body } = firstMessage(file, file.extension, MESSAGE.sharedTable);
  const table = file.at(body.skip(1).address(), 512, 'SMTB');
  for (let indexes = body.number(1); indexes > 0; indexes--) {
    const kinds = table.skip(2).number(2);
    const heap = table.skip(10 + file.addressBytes).address();
    if (kinds & (1 << kind)) return file.heap(heap);
  }
  throw file.corruptionError();
}

/** The body of a message. A shared one is resolved to the shared heap or to a named datatype. */
function bodyOf({ kind, flags, body }: Message): Cursor {
  if (!(flags & SHARED)) return body;
  const { file } = body;
  const [version, place] = [body.number(1), body.number(1)];
  if (version >= 3 && place === IN_SHARED_HEAP) return sharedHeap(file, kind)(body.take(HEAP_ID_BYTES));
  return firstMessage(file, body.skip(version === 1 ? 6 + file.lengthBytes : 0).address(), kind).body;
}

export function datasetType(file: Structures, address: number): Datatype {
  return readType(bodyOf(firstMessage(file, address, MESSAGE.datatype)));
}

/** Newer files move an object's attributes into a heap when there are many. */
function attributesInHeap(info: Cursor): Cursor[] {
  const { file } = info;
  const heapAddress = info.skip(info.skip(1).number(1) & 1 ? 2 : 0).address();
  if (!Number.isFinite(heapAddress)) return [];
  const heap = file.heap(heapAddress);
  return file.records(info.address()).map((record) => {
    const id = record.take(HEAP_ID_BYTES);
    return record.number(1) & SHARED ? sharedHeap(file, MESSAGE.attribute)(id) : heap(id);
  });
}

function countValues(space: Cursor): number {
  const [version, axes, , kind] = [1, 1, 1, 1].map((length) => space.number(length));
  let count = version > 1 && kind === NULL_SPACE ? 0 : 1;
  if (version === 1) space.skip(4);
  for (let axis = 0; axis < axes; axis++) count *= space.length();
  return count;
}

export interface StoredAttribute {
  type: Datatype;
  values: Cursor;
}

function readAttribute(body: Cursor): [string, StoredAttribute] {
  const [version, flags, ...lengths] = [1, 1, 2, 2, 2].map((length) => body.number(length));
  body.skip(version < 3 ? 0 : 1);
  const [name, ...parts] = lengths.map((length) => body.take(version === 1 ? paddedTo8(length) : length));
  const [typeMessage, space] = [MESSAGE.datatype, MESSAGE.dataspace].map((kind, n) =>
    bodyOf({ kind, flags: version > 1 && flags & (1 << n) ? SHARED : 0, body: parts[n] }),
  );
  const type = readType(typeMessage);
  return [readName(name, false), { type, values: body.take(type.size * countValues(space)) }];
}

/** Reads all attributes in one pass. HDF5 searches the whole header for each, which takes seconds with thousands. */
export function storedAttributes(file: Structures, address: number): Map<string, StoredAttribute> {
  const bodies = [...messagesAt(file, address)].flatMap((message) => {
    if (message.kind === MESSAGE.attributeInfo) return attributesInHeap(message.body);
    return message.kind === MESSAGE.attribute ? [bodyOf(message)] : [];
  });
  return new Map(bodies.map(readAttribute));
}
