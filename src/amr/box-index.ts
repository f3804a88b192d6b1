import { oncePer } from '../io/memoize';
import { type Box, type Boxes, boxCount } from './box';

const LEAF_SIZE = 8;

/** A bounding-volume tree in typed arrays. Node n has the children 2n and 2n + 1, which split its boxes in half. */
export class BoxIndex {
  private readonly order: Uint32Array;
  private readonly bounds: Float64Array;

  constructor(private readonly boxes: Boxes) {
    const count = boxCount(boxes);
    this.order = new Uint32Array(count).map((_, index) => index);
    const depth = Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE)));
    this.bounds = new Float64Array(6 * 2 ** (depth + 1));
    this.build(1, 0, count);
  }

  /** The boxes that share a cell with `box`. */
  overlapping(box: Box): number[] {
    const found: number[] = [];
    this.search(1, 0, this.order.length, box, found);
    return found;
  }

  /** Whether any box shares a cell with `box`. */
  touches(box: Box, node = 1, start = 0, end: number = this.order.length): boolean {
    if (!overlaps(this.bounds, node, box)) return false;
    if (end - start <= LEAF_SIZE) {
      for (let n = start; n < end; n++) if (overlaps(this.boxes, this.order[n], box)) return true;
      return false;
    }
    const middle = (start + end) >>> 1;
    return this.touches(box, 2 * node, start, middle) || this.touches(box, 2 * node + 1, middle, end);
  }

  private search(node: number, start: number, end: number, box: Box, found: number[]): void {
    if (!overlaps(this.bounds, node, box)) return;
    if (end - start <= LEAF_SIZE) {
      for (let n = start; n < end; n++)
        if (overlaps(this.boxes, this.order[n], box)) found.push(this.order[n]);
      return;
    }
    const middle = (start + end) >>> 1;
    this.search(2 * node, start, middle, box, found);
    this.search(2 * node + 1, middle, end, box, found);
  }

  private build(node: number, start: number, end: number): void {
    const { boxes, bounds, order } = this;
    let longest = 0;
    let longestSide = 0;
    for (let axis = 0; axis < 3; axis++) {
      let lo = Number.POSITIVE_INFINITY;
      let hi = Number.NEGATIVE_INFINITY;
      let lastLo = Number.NEGATIVE_INFINITY;
      for (let n = start; n < end; n++) {
        const at = order[n] * 6 + axis;
        if (boxes[at] < lo) lo = boxes[at];
        if (boxes[at] > lastLo) lastLo = boxes[at];
        if (boxes[at + 3] > hi) hi = boxes[at + 3];
      }
      bounds[node * 6 + axis] = lo;
      bounds[node * 6 + 3 + axis] = hi;
      if (lastLo - lo > longestSide) [longest, longestSide] = [axis, lastLo - lo];
    }
    if (end - start <= LEAF_SIZE) return;
    const middle = (start + end) >>> 1;
    this.partition(start, end - 1, middle, longest);
    this.build(2 * node, start, middle);
    this.build(2 * node + 1, middle, end);
  }

  /** Quickselect: boxes before `middle` start no later on `axis` than those after it. */
  private partition(first: number, last: number, middle: number, axis: number): void {
    const { boxes, order } = this;
    while (first < last) {
      const pivot = boxes[order[middle] * 6 + axis];
      let i = first;
      let j = last;
      while (i <= j) {
        while (boxes[order[i] * 6 + axis] < pivot) i++;
        while (boxes[order[j] * 6 + axis] > pivot) j--;
        if (i > j) break;
        const swapped = order[i];
        order[i++] = order[j];
        order[j--] = swapped;
      }
      if (j < middle) first = i;
      if (middle < i) last = j;
    }
  }
}

function overlaps(boxes: Boxes, index: number, { lo, hi }: Box): boolean {
  const at = index * 6;
  return (
    boxes[at] < hi[0] &&
    boxes[at + 3] > lo[0] &&
    boxes[at + 1] < hi[1] &&
    boxes[at + 4] > lo[1] &&
    boxes[at + 2] < hi[2] &&
    boxes[at + 5] > lo[2]
  );
}

/** The cached index of these boxes, built on first use. */
export const indexOf = oncePer((boxes: Boxes) => new BoxIndex(boxes));
