import { Entries } from './entries.js';

const SMALL = 24;

/** A most-significant-digit radix sort of the indexes of entries. */
class RadixSort {
  private readonly spare: Int32Array;
  private readonly digits: Uint16Array;
  private readonly ends = new Int32Array(257);
  /** Ranges of `order` that are yet to be sorted, each with the depth up to which its keys agree. */
  private readonly stack: number[];
  private lowest = 0;
  private highest = 0;

  constructor(
    private readonly entries: Entries,
    private readonly order: Int32Array,
  ) {
    this.spare = new Int32Array(order.length);
    this.digits = new Uint16Array(order.length);
    this.stack = [0, order.length, 0];
  }

  run(): void {
    for (const { stack } = this; stack.length > 0;) {
      const depth = stack.pop()!;
      const to = stack.pop()!;
      const from = stack.pop()!;
      this.count(from, to, depth);
      this.distribute(from, to);
      this.order.set(this.spare.subarray(from, to), from);
      this.descend(from, depth);
    }
  }

  private count(from: number, to: number, depth: number): void {
    const { order, digits, ends } = this;
    const { bytes, offsets } = this.entries;
    this.lowest = 256;
    this.highest = 0;
    for (let i = from; i < to; i++) {
      const at = offsets[2 * order[i]] + depth;
      // Digit 0 is a key that ends here.
      const digit = at < offsets[2 * order[i] + 1] ? bytes[at] + 1 : 0;
      digits[i] = digit;
      ends[digit]++;
      this.lowest = Math.min(this.lowest, digit);
      this.highest = Math.max(this.highest, digit);
    }
  }

  private distribute(from: number, to: number): void {
    const { order, digits, ends, spare } = this;
    for (let digit = this.lowest, start = from; digit <= this.highest; digit++) {
      const size = ends[digit];
      ends[digit] = start;
      start += size;
    }
    for (let i = from; i < to; i++) spare[ends[digits[i]]++] = order[i];
  }

  private descend(from: number, depth: number): void {
    for (let digit = this.lowest, start = from; digit <= this.highest; digit++) {
      const end = this.ends[digit];
      this.ends[digit] = 0;
      if (digit > 0 && end - start > SMALL) this.stack.push(start, end, depth + 1);
      else if (digit > 0 && end - start > 1) insertionSort(this.entries, this.order, start, end);
      start = end;
    }
  }
}

/** The indexes of `entries` in key order. Equal keys keep their order. */
export function keyOrder(entries: Entries): Int32Array {
  const order = new Int32Array(entries.count).map((_, i) => i);
  if (order.length <= SMALL) insertionSort(entries, order, 0, order.length);
  else new RadixSort(entries, order).run();
  return order;
}

function insertionSort(entries: Entries, order: Int32Array, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const moving = order[i];
    let at = i;
    for (; at > from && entries.compareKey(order[at - 1], entries, moving) > 0; at--) order[at] = order[at - 1];
    order[at] = moving;
  }
}

/** `entries` in key order. Of equal keys the last one stays. */
export function sorted(entries: Entries): Entries {
  const order = keyOrder(entries);
  const result = new Entries(entries.count, entries.byteLength);
  for (let i = 0; i < order.length; i++) {
    if (i + 1 === order.length || entries.compareKey(order[i], entries, order[i + 1]) !== 0)
      result.addEntryOf(entries, order[i]);
  }
  return result;
}
