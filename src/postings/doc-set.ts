import { END, lowestBit, popcount } from './bits.js';

/** A set of document numbers below `size`, as a bitset. */
export class DocSet {
  /** One spare word lets shifted bitset blocks be added without a bounds check. */
  readonly words: Int32Array;

  constructor(readonly size: number) {
    this.words = new Int32Array((size >> 5) + 2);
  }

  has(doc: number): boolean {
    return (this.words[doc >> 5] & (1 << doc)) !== 0;
  }

  add(doc: number): void {
    this.words[doc >> 5] |= 1 << doc;
  }

  /** The first member at or after `doc`, or END. */
  next(doc: number): number {
    if (doc >= this.size) return END;
    const { words } = this;
    let i = doc >> 5;
    let word = words[i] & (-1 << doc);
    while (word === 0) {
      if (++i === words.length) return END;
      word = words[i];
    }
    return (i << 5) + lowestBit(word);
  }

  count(): number {
    const { words } = this;
    let count = 0;
    for (let i = 0; i < words.length; i++) if (words[i] !== 0) count += popcount(words[i]);
    return count;
  }

  /** Makes every document a member. */
  fill(): this {
    this.words.fill(-1, 0, this.size >> 5);
    this.words[this.size >> 5] = ~(-1 << this.size);
    return this;
  }

  unite(other: DocSet): void {
    for (let i = 0, a = this.words, b = other.words; i < a.length; i++) a[i] |= b[i];
  }

  intersect(other: DocSet): void {
    for (let i = 0, a = this.words, b = other.words; i < a.length; i++) a[i] &= b[i];
  }

  subtract(other: DocSet): void {
    for (let i = 0, a = this.words, b = other.words; i < a.length; i++) a[i] &= ~b[i];
  }
}
