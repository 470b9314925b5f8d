import { compare, copy, grown, NO_BYTES } from '../storage/bytes.js';

/** The value is a pointer to a chain of pages. */
export const OVERFLOW = 1;
/** In a batch of changes: delete this key. */
export const REMOVE = 2;

/** A list of keys and values in one flat buffer. It serves as a batch of changes, a run, and a page being rebuilt. */
export class Entries {
  count = 0;
  bytes: Uint8Array;
  /** Entry i has its key at `[offsets[2i], offsets[2i+1])` and its value from there to `offsets[2i+2]`. */
  offsets: Int32Array;
  flags: Uint8Array;

  constructor(entries = 7, bytes = 64) {
    this.bytes = new Uint8Array(bytes);
    this.offsets = new Int32Array(2 * entries + 1);
    this.flags = new Uint8Array(entries);
  }

  /** Views entries that were built elsewhere, such as in another thread. */
  static from({ count, bytes, offsets, flags }: Pick<Entries, 'count' | 'bytes' | 'offsets' | 'flags'>): Entries {
    return Object.assign(new Entries(0, 0), { count, bytes, offsets, flags });
  }

  get byteLength(): number {
    return this.offsets[2 * this.count];
  }

  /** Valid until the next addition. */
  key(i: number): Uint8Array {
    return this.bytes.subarray(this.offsets[2 * i], this.offsets[2 * i + 1]);
  }

  /** Valid until the next addition. */
  value(i: number): Uint8Array {
    return this.bytes.subarray(this.offsets[2 * i + 1], this.offsets[2 * i + 2]);
  }

  keyLength(i: number): number {
    return this.offsets[2 * i + 1] - this.offsets[2 * i];
  }

  valueLength(i: number): number {
    return this.offsets[2 * i + 2] - this.offsets[2 * i + 1];
  }

  /** Orders this list's key i against `other`'s key j. */
  compareKey(i: number, other: Entries, j: number): number {
    const { offsets } = other;
    return compare(
      this.bytes,
      this.offsets[2 * i],
      this.offsets[2 * i + 1],
      other.bytes,
      offsets[2 * j],
      offsets[2 * j + 1],
    );
  }

  /** The length of the prefix that keys i and j share. */
  commonPrefix(i: number, j: number): number {
    const { bytes, offsets } = this;
    const limit = Math.min(this.keyLength(i), this.keyLength(j));
    let length = 0;
    while (length < limit && bytes[offsets[2 * i] + length] === bytes[offsets[2 * j] + length]) length++;
    return length;
  }

  add(key: Uint8Array, value: Uint8Array, flag = 0): void {
    this.addKey(key, 0, key.length, flag);
    this.extendValue(value, 0, value.length);
  }

  addRemoval(key: Uint8Array): void {
    this.add(key, NO_BYTES, REMOVE);
  }

  /** Starts an entry with the key `source[from, to)` and an empty value. */
  addKey(source: Uint8Array, from: number, to: number, flag = 0): void {
    const i = this.count++;
    if (i >= this.flags.length) this.growTo(i + 1);
    this.flags[i] = flag;
    this.offsets[2 * i + 2] = this.offsets[2 * i];
    this.extendKey(source, from, to);
  }

  /** Lengthens the last entry's key, while its value is still empty. */
  extendKey(source: Uint8Array, from: number, to: number): void {
    this.extendValue(source, from, to);
    this.offsets[2 * this.count - 1] = this.byteLength;
  }

  extendValue(source: Uint8Array, from: number, to: number): void {
    const end = this.byteLength;
    if (end + to - from > this.bytes.length) this.bytes = grown(this.bytes, end + to - from);
    this.offsets[2 * this.count] = copy(source, from, to, this.bytes, end);
  }

  /** Starts an entry with the key of `source`'s entry i. */
  addKeyOf(source: Entries, i: number, flag = 0): void {
    this.addKey(source.bytes, source.offsets[2 * i], source.offsets[2 * i + 1], flag);
  }

  addEntryOf(source: Entries, i: number): void {
    this.addKeyOf(source, i, source.flags[i]);
    this.extendValue(source.bytes, source.offsets[2 * i + 1], source.offsets[2 * i + 2]);
  }

  /** Appends `source`'s entries `[from, to)`. */
  addAll(source: Entries, from = 0, to = source.count): void {
    if (from === to) return;
    const first = this.count;
    const end = this.byteLength;
    const start = source.offsets[2 * from];
    const length = source.offsets[2 * to] - start;
    this.reserve(to - from, length);
    this.count += to - from;
    copy(source.flags, from, to, this.flags, first);
    copy(source.bytes, start, start + length, this.bytes, end);
    const { offsets } = this;
    for (let at = 2 * first, i = 2 * from; i <= 2 * to;) offsets[at++] = source.offsets[i++] + end - start;
  }

  /** Makes room for so many more entries and bytes. It may replace the arrays. */
  reserve(entries: number, bytes: number): void {
    if (this.count + entries > this.flags.length) this.growTo(this.count + entries);
    if (this.byteLength + bytes > this.bytes.length) this.bytes = grown(this.bytes, this.byteLength + bytes);
  }

  private growTo(count: number): void {
    this.flags = grown(this.flags, count);
    this.offsets = grown(this.offsets, 2 * this.flags.length + 1);
  }
}
