import { MESSAGE } from '../object-header';
import type { Cursor } from '../structures';
import { type CheckedStructures, MAX_CACHE_TYPE } from './checked-structures';
import { expectOnly, type Header } from './header';

/** The hard links of a group. */
export interface Links {
  /** In the library's order. */
  names(): string[];
  /** The address of a child's header; undefined only if there is certainly no such child. */
  find(name: string): number | undefined;
}

/** With other letters, JavaScript and C might order two names differently. */
const PLAIN_NAME = /^[ -.0-~]+$/;
const MAX_NAME_BYTES = 1024;

/** A node of a B-tree. Child n holds the names after key n, up to and including key n + 1. */
interface TreeNode {
  level: number;
  /** Offsets into the heap of names. */
  keys: number[];
  children: number[];
}

const ENTRY_BYTES = 40;
const END_OF_FREE_LIST = 1;

/** An old group: a B-tree of names that lie in a local heap. A search reads only its own path through the tree. */
class SymbolTable implements Links {
  private readonly root: number;
  private readonly heap: Cursor;
  private readonly nodes = new Map<number, TreeNode>();
  private all?: Map<string, number>;

  constructor(
    private readonly file: CheckedStructures,
    message: Cursor,
  ) {
    this.root = message.address();
    const prefix = file.exactly(message.address(), 32, 'HEAP');
    file.expect(prefix.number(1) === 0);
    const [size, firstFree] = [prefix.skip(3).length(), prefix.length()];
    this.heap = file.exactly(prefix.address(), size);
    for (let free = firstFree, steps = 0; free !== END_OF_FREE_LIST; steps++) {
      const [block, start] = [this.heapAt(free), free];
      free = block.length();
      file.expect(steps < size && free > 0 && start + block.length() <= size);
    }
  }

  names(): string[] {
    return [...this.listAll().keys()];
  }

  find(name: string): number | undefined {
    if (this.all) return this.all.get(name);
    for (let node = this.nodeAt(this.root); ; ) {
      let [low, high] = [0, node.children.length];
      while (high - low > 1) {
        const middle = (low + high) >>> 1;
        if (name > this.nameAt(node.keys[middle])) low = middle;
        else high = middle;
      }
      // A name that is not found may be hidden by damage, which only the whole list shows.
      if (node.level === 0) return (high > 0 && this.leafOf(node, low).get(name)) || this.listAll().get(name);
      node = this.nodeAt(node.children[low], node.level - 1);
    }
  }

  private listAll(): Map<string, number> {
    if (this.all) return this.all;
    const all = new Map<string, number>();
    let last = '';
    const visit = (node: TreeNode): void => {
      for (const [n, child] of node.children.entries()) {
        this.file.expect(this.nameAt(node.keys[n]) === last);
        if (node.level > 0) visit(this.nodeAt(child, node.level - 1));
        else {
          for (const [name, address] of this.leafOf(node, n)) {
            all.set(name, address);
            last = name;
          }
        }
        this.file.expect(this.nameAt(node.keys[n + 1]) === last);
      }
    };
    visit(this.nodeAt(this.root));
    this.all = all;
    return all;
  }

  /** `level` is the one that the node's parent implies. */
  private nodeAt(address: number, level?: number): TreeNode {
    const { file } = this;
    let node = this.nodes.get(address);
    if (!node) {
      const block = file.exactly(address, 32 + 16 * file.capacity.node, 'TREE');
      file.expect(block.number(1) === 0);
      node = { level: block.number(1), keys: [], children: [] };
      const count = block.number(2);
      file.expect(count > 0 || (level === undefined && node.level === 0));
      node.keys.push(block.skip(16).length());
      for (let n = 0; n < count; n++) {
        node.children.push(block.address());
        node.keys.push(block.length());
      }
      this.nodes.set(address, node);
    }
    file.expect(node.level === (level ?? node.level));
    return node;
  }

  /** The links in a node's child, which must rise from the key before it to the key after it. */
  private leafOf({ keys, children }: TreeNode, child: number): Map<string, number> {
    const { file } = this;
    const block = file.exactly(children[child], 8 + ENTRY_BYTES * file.capacity.leaf, 'SNOD');
    file.expect(block.number(1) === 1);
    const links = new Map<string, number>();
    let last = this.nameAt(keys[child]);
    for (let count = block.skip(1).number(2); count > 0; count--) {
      const name = this.nameAt(block.length());
      links.set(name, block.address());
      file.expect(name > last && PLAIN_NAME.test(name) && block.number(4) <= MAX_CACHE_TYPE);
      block.skip(20);
      last = name;
    }
    file.expect(links.size > 0 && last === this.nameAt(keys[child + 1]));
    return links;
  }

  private heapAt(offset: number): Cursor {
    this.heap.at = 0;
    return this.heap.skip(offset);
  }

  private nameAt(offset: number): string {
    const length = this.heap.bytes.indexOf(0, offset) - offset;
    this.file.expect(length <= MAX_NAME_BYTES);
    return this.heapAt(offset).text(length);
  }
}

/** The flags of a link message: the width of its name's length, and whether it states a character set. */
const [LENGTH_WIDTH, HAS_CHARACTER_SET] = [3, 16];

function readLink(file: CheckedStructures, message: Cursor): [name: string, address: number] {
  const [version, flags] = [message.number(1), message.number(1)];
  file.expect(version === 1 && (flags & ~(LENGTH_WIDTH | HAS_CHARACTER_SET)) === 0);
  const length = message.skip(flags & HAS_CHARACTER_SET ? 1 : 0).number(1 << (flags & LENGTH_WIDTH));
  file.expect(length <= MAX_NAME_BYTES);
  const name = message.text(length);
  file.expect(PLAIN_NAME.test(name));
  return [name, message.address()];
}

/** A new group keeps a few links in its header, and more in a fractal heap. */
function newGroupLinks(file: CheckedStructures, info: Cursor, inHeader: readonly Cursor[]): Links {
  // Version 0 with no flags. A group that tracks the order of creation lists its links in that order.
  file.expect(info.number(2) === 0);
  const [heapAddress, index] = [info.address(), info.address()];
  let messages = inHeader;
  if (Number.isFinite(heapAddress)) {
    file.expect(inHeader.length === 0);
    const heap = file.heap(heapAddress);
    messages = file.records(index).map((record) => heap(record.skip(4).take(record.remaining)));
  }
  const all = new Map(messages.map((message) => readLink(file, message)));
  file.expect(all.size === messages.length);
  return { names: () => [...all.keys()].sort(), find: (name) => all.get(name) };
}

/** Undefined if the header is not a group's. */
export function linksOf(
  file: CheckedStructures,
  header: Header,
  inHeader: readonly Cursor[],
): Links | undefined {
  const [table, info] = [header.get(MESSAGE.symbolTable), header.get(MESSAGE.linkInfo)];
  if (table) {
    file.expect(header.size === 1 && inHeader.length === 0);
    return new SymbolTable(file, table);
  }
  if (!info) return undefined;
  file.expect(header.get(MESSAGE.groupInfo)?.number(1) === 0);
  expectOnly(file, header, [MESSAGE.linkInfo, MESSAGE.groupInfo]);
  return newGroupLinks(file, info, inHeader);
}
