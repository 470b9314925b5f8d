// The layout of a tree page:
//
//   level:1 prefixLength:1 count:2 | slots: (count + 1) x 2 | prefix | entries: suffixLength:1 suffix value
//
// A slot is the offset of an entry, and the last slot is where the entries end. The top bit of a slot marks a value
// that points to a chain. A branch's values point to its children, and its first key is not stored.
import { compare, copy } from '../storage/bytes.js';
import { REF_BYTES } from '../storage/pages.js';
import { type Entries, OVERFLOW } from './entries.js';

// An enum is inlined. A bundled `const` becomes a variable, which every step of a search would have to load.
const enum Size {
  HEADER = 4,
  SLOT = 2,
  ENTRY_OVERHEAD = SLOT + 1,
}

export const MIN_PAGE_SIZE = 512;
export const MAX_PAGE_SIZE = 32768;

/** The longest key of which a branch holds two. */
export function maxKeyLength(pageSize: number): number {
  return Math.min(255, pageSize / 2 - 32);
}

/** Longer values go to a chain of pages. */
export function maxInlineValue(pageSize: number): number {
  return pageSize / 4;
}

/** Leaves are level 0. */
export function levelOf(page: Uint8Array): number {
  return page[0];
}

export function countOf(page: Uint8Array): number {
  return page[2] | (page[3] << 8);
}

function entryStart(page: Uint8Array, i: number): number {
  return page[Size.HEADER + Size.SLOT * i] | ((page[Size.HEADER + Size.SLOT * i + 1] & 0x7f) << 8);
}

function prefixStart(page: Uint8Array): number {
  return Size.HEADER + Size.SLOT * (countOf(page) + 1);
}

export function keyLength(page: Uint8Array, i: number): number {
  return page[1] + page[entryStart(page, i)];
}

export function valueStart(page: Uint8Array, i: number): number {
  const at = entryStart(page, i);
  return at + 1 + page[at];
}

export function valueEnd(page: Uint8Array, i: number): number {
  return entryStart(page, i + 1);
}

export function overflows(page: Uint8Array, i: number): boolean {
  return page[Size.HEADER + Size.SLOT * i + 1] > 0x7f;
}

export function usedBytes(page: Uint8Array): number {
  return entryStart(page, countOf(page));
}

/** Writes the page's common prefix to the start of `key`. */
export function copyPrefix(page: Uint8Array, key: Uint8Array): void {
  copy(page, prefixStart(page), prefixStart(page) + page[1], key, 0);
}

/** Completes key i after the prefix in `key`. */
export function copySuffix(page: Uint8Array, i: number, key: Uint8Array): void {
  copy(page, entryStart(page, i) + 1, valueStart(page, i), key, page[1]);
}

/** The first entry from i on whose key may have `bytes` in it, or else the count. */
export function nextHaving(page: Uint8Array, i: number, bytes: Uint8Array): number {
  const count = countOf(page);
  const prefixEnd = prefixStart(page) + page[1];
  let rest = bytes;
  // They may lie in the prefix, or start there and go on in a suffix.
  for (let at = prefixStart(page); at < prefixEnd && rest === bytes; at++) {
    const length = Math.min(bytes.length, prefixEnd - at);
    if (page[at] === bytes[0] && compare(page, at, at + length, bytes, 0, length) === 0) rest = bytes.subarray(length);
  }
  if (rest.length === 0) return i;
  const found = Buffer.from(page.buffer, page.byteOffset, page.length).indexOf(rest, entryStart(page, i));
  if (found < 0) return count;
  while (i < count && entryStart(page, i + 1) <= found) i++;
  return i;
}

/** The index of the key `key[from, to)`, or the complement (`~`) of the index at which it would be inserted. */
export function search(page: Uint8Array, key: Uint8Array, from: number, to: number): number {
  let low = levelOf(page) > 0 ? 1 : 0;
  let high = countOf(page);
  const prefix = prefixStart(page);
  const rest = from + page[1];
  const order = compare(key, from, Math.min(rest, to), page, prefix, prefix + page[1]);
  if (order !== 0) return order < 0 ? ~low : ~high;
  while (low < high) {
    const middle = (low + high) >> 1;
    const at = entryStart(page, middle) + 1;
    const order = compare(page, at, at + page[at - 1], key, rest, to);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return ~low;
}

/** The child of a branch that covers the key. A key equal to a separator goes right. */
export function childFor(page: Uint8Array, key: Uint8Array, from: number, to: number): number {
  const found = search(page, key, from, to);
  return found >= 0 ? found : ~found - 1;
}

/** Appends the page's entries `[from, to)` to `into`, with whole keys. A branch's first key comes out as its prefix. */
export function unpack(page: Uint8Array, from: number, to: number, into: Entries): void {
  if (from >= to) return;
  const prefix = prefixStart(page);
  const prefixEnd = prefix + page[1];
  into.reserve(to - from, (to - from) * page[1] + entryStart(page, to) - entryStart(page, from));
  const { bytes, offsets, flags } = into;
  let { count } = into;
  for (let i = from, at = into.byteLength, start = entryStart(page, i); i < to; i++) {
    const end = entryStart(page, i + 1);
    at = copy(page, prefix, prefixEnd, bytes, at);
    flags[count] = overflows(page, i) ? OVERFLOW : 0;
    offsets[2 * count + 1] = at + page[start];
    offsets[2 * ++count] = at = copy(page, start + 1, end, bytes, at);
    start = end;
  }
  into.count = count;
}

/** Appends all of a page's entries to `into`. A branch's first child gets `lower`, the page's lower bound, as key. */
export function unpackAll(page: Uint8Array, lower: Uint8Array, into: Entries): void {
  const branch = levelOf(page) > 0;
  if (branch) into.add(lower, page.subarray(valueStart(page, 0), valueStart(page, 0) + REF_BYTES));
  unpack(page, branch ? 1 : 0, countOf(page), into);
}

function prefixOf(entries: Entries, firstKeyed: number, to: number): number {
  return firstKeyed < to ? entries.commonPrefix(firstKeyed, to - 1) : 0;
}

/** The bytes that entries `[from, to)` take as one page. */
export function packedSize(entries: Entries, from: number, to: number, level: number): number {
  const firstKeyed = level > 0 ? from + 1 : from;
  const bytes = entries.offsets[2 * to] - entries.offsets[level > 0 ? 2 * from + 1 : 2 * from];
  const shared = prefixOf(entries, firstKeyed, to) * (to - firstKeyed - 1);
  return Size.HEADER + Size.SLOT + Size.ENTRY_OVERHEAD * (to - from) + bytes - shared;
}

/** A slot has fifteen bits for an offset. */
export function capacityOf(pageSize: number): number {
  return Math.min(pageSize, 0x7fff);
}

/** Entries `[from, to)` as a page. They must fit. */
export function pack(entries: Entries, from: number, to: number, level: number, pageSize: number): Uint8Array {
  const { bytes, offsets, flags } = entries;
  const firstKeyed = level > 0 ? from + 1 : from;
  const prefix = prefixOf(entries, firstKeyed, to);
  const page = new Uint8Array(pageSize);
  page[0] = level;
  page[1] = prefix;
  page[2] = to - from;
  page[3] = (to - from) >> 8;
  let at = copy(bytes, offsets[2 * firstKeyed], offsets[2 * firstKeyed] + prefix, page, prefixStart(page));
  let slot = Size.HEADER;
  for (let i = from; i < to; i++) {
    page[slot++] = at;
    page[slot++] = (at >> 8) | (flags[i] === OVERFLOW ? 0x80 : 0);
    const suffix = i < firstKeyed ? offsets[2 * i + 1] : offsets[2 * i] + prefix;
    page[at] = offsets[2 * i + 1] - suffix;
    at = copy(bytes, suffix, offsets[2 * i + 2], page, at + 1);
  }
  page[slot] = at;
  page[slot + 1] = at >> 8;
  return page;
}
