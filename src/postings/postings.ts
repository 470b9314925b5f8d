import { grown } from '../storage/bytes.js';

/** A document's length, as the one-byte code that score bounds are made from. */
export interface LengthCodes {
  at(doc: number): number;
}

/** Postings in arrays, on their way to being encoded. */
export class Postings {
  count = 0;
  docs = new Int32Array(256);
  /** Posting i has the positions `gaps[starts[i], starts[i + 1])`. */
  starts = new Int32Array(257);
  /** A first position, and then each one's distance from the one before, less 1. */
  gaps: Int32Array = new Int32Array(1024);

  get occurrences(): number {
    return this.starts[this.count] - this.starts[0];
  }

  clear(): void {
    this.count = this.starts[0] = 0;
  }

  /** Adds a posting, and returns where in `gaps` its positions go. */
  add(doc: number, frequency: number): number {
    const i = this.count++;
    if (i === this.docs.length) {
      this.docs = grown(this.docs, i + 1);
      this.starts = grown(this.starts, this.docs.length + 1);
    }
    const start = this.starts[i];
    if (start + frequency > this.gaps.length) this.gaps = grown(this.gaps, start + frequency);
    this.docs[i] = doc;
    this.starts[i + 1] = start + frequency;
    return start;
  }
}
