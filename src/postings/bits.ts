// Bit-level helpers. Bits count from the lowest of each byte.

/** The document number that an exhausted cursor returns. It is a small integer to V8 on every platform. */
export const END = 0x3fffffff;

export function popcount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The index of the lowest set bit of a word that is not 0. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export const NO_VIEW = new DataView(new ArrayBuffer(0));

/** Reads numbers in unary: n - 1 zeros and then a one. Any count of them can be skipped 32 bits at a time. */
export class UnaryReader {
  /** How many numbers have been read or skipped. */
  count = 0;
  /** Their sum, which is how many bits they took. */
  sum = 0;
  private view: DataView = NO_VIEW;
  private base = 0;
  private wordIndex = 0;
  /** The current word, without the ones already passed. */
  private word = 0;

  start(view: DataView, at: number): void {
    this.view = view;
    this.base = at;
    this.count = this.sum = this.wordIndex = 0;
    this.word = view.getInt32(at, true);
  }

  next(): number {
    let word = this.word;
    while (word === 0) word = this.view.getInt32(this.base + (++this.wordIndex << 2), true);
    this.word = word & (word - 1);
    this.count++;
    const before = this.sum;
    return (this.sum = (this.wordIndex << 5) + lowestBit(word) + 1) - before;
  }

  /** Skips until `count` numbers lie behind. Never moves back. */
  skipTo(count: number): void {
    let left = count - this.count;
    if (left <= 0) return;
    let { word, wordIndex } = this;
    for (let ones = popcount(word); ones < left; ones = popcount(word)) {
      left -= ones;
      word = this.view.getInt32(this.base + (++wordIndex << 2), true);
    }
    while (--left > 0) word &= word - 1;
    this.sum = (wordIndex << 5) + lowestBit(word) + 1;
    this.word = word & (word - 1);
    this.wordIndex = wordIndex;
    this.count = count;
  }
}
