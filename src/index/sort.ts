import { Entries } from './entries.js';

const SMALL = 24;

/** The indexes of `entries` in key order. Equal keys keep their order. It is a most-significant-digit radix sort. */
export function keyOrder(entries: Entries): Int32Array {
  const { count, bytes, offsets } = entries;
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) order[i] = i;
  if (count <= SMALL) return insertionSort(entries, order, 0, count);
  const spare = new Int32Array(count);
  const digits = new Uint16Array(count);
  const ends = new Int32Array(258);
  // Ranges of `order` whose keys agree up to a depth.
  const stack = [0, count, 0];
  for (let top = 3; top > 0;) {
    const depth = stack[--top];
    const to = stack[--top];
    const from = stack[--top];
    let lowest = 256;
    let highest = 0;
    for (let i = from; i < to; i++) {
      const at = offsets[2 * order[i]] + depth;
      // Digit 0 is a key that ends here.
      const digit = at < offsets[2 * order[i] + 1] ? bytes[at] + 1 : 0;
      digits[i] = digit;
      ends[digit]++;
      if (digit < lowest) lowest = digit;
      if (digit > highest) highest = digit;
    }
    for (let digit = lowest, start = from; digit <= highest; digit++) {
      const size = ends[digit];
      ends[digit] = start;
      start += size;
    }
    for (let i = from; i < to; i++) spare[ends[digits[i]]++] = order[i];
    for (let i = from; i < to; i++) order[i] = spare[i];
    for (let digit = lowest, start = from; digit <= highest; digit++) {
      const end = ends[digit];
      ends[digit] = 0;
      if (digit > 0 && end - start > SMALL) {
        stack[top++] = start;
        stack[top++] = end;
        stack[top++] = depth + 1;
      } else if (digit > 0 && end - start > 1) insertionSort(entries, order, start, end);
      start = end;
    }
  }
  return order;
}

function insertionSort(entries: Entries, order: Int32Array, from: number, to: number): Int32Array {
  for (let i = from + 1; i < to; i++) {
    const moving = order[i];
    let at = i;
    for (; at > from && entries.compareKey(order[at - 1], entries, moving) > 0; at--) order[at] = order[at - 1];
    order[at] = moving;
  }
  return order;
}

/** `entries` in key order. Of equal keys the last one stays, and `superseded` is told the index of each other one. */
export function sorted(entries: Entries, superseded?: (i: number) => void): Entries {
  const order = keyOrder(entries);
  const result = new Entries(entries.count, entries.byteLength);
  for (let i = 0; i < order.length; i++) {
    if (i + 1 < order.length && entries.compareKey(order[i], entries, order[i + 1]) === 0) superseded?.(order[i]);
    else result.addEntryOf(entries, order[i]);
  }
  return result;
}

/** Two sorted lists without a common key, as one. It is quickest when the second is the shorter. */
export function merged(many: Entries, few: Entries): Entries {
  const all = new Entries(many.count + few.count, many.byteLength + few.byteLength);
  let from = 0;
  for (let i = 0; i < few.count; i++) {
    let to = from;
    while (to < many.count && many.compareKey(to, few, i) < 0) to++;
    if (to > from) all.addAll(many, from, (from = to));
    all.addEntryOf(few, i);
  }
  all.addAll(many, from);
  return all;
}
