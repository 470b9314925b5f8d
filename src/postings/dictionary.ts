import { Entries } from '../index/entries.js';
import { compare, viewOf } from '../storage/bytes.js';

/** A slot is the word's first 8 bytes, its length and kind, and its term number plus 1. */
const SLOT = 4;
const MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1);
const SECOND_MASKS = 9;

/**
 * Numbers the terms of one batch. A term is a word and a kind, which stands for the rest of its list's key.
 * It is an open-addressing table that settles a word of up to 8 bytes within one cache line.
 */
export class Dictionary {
  /** Each term's key in the vocabulary. */
  readonly keys = new Entries();
  private readonly suffixes: Uint8Array[] = [];
  private slots = new Int32Array(SLOT << 6);
  private shift = 32 - 6;
  private readonly scratch = new Uint8Array(256);
  private readonly scratchView = viewOf(this.scratch);

  /** A new kind, for terms whose keys end with `suffix`. */
  addKind(suffix: Uint8Array): number {
    return this.suffixes.push(suffix) - 1;
  }

  /** The number of the term `bytes[from, to)`, which is added if new. `view` must reach 8 bytes past its start. */
  termAt(bytes: Uint8Array, view: DataView, from: number, to: number, kind: number): number {
    const { slots } = this;
    const head = Math.min(to - from, 8);
    const first = view.getInt32(from, true) & MASKS[head];
    const second = view.getInt32(from + 4, true) & MASKS[SECOND_MASKS + head];
    const shape = (to - from) | (kind << 8);
    const hash = mix(first, second, shape, restHash(bytes, from + 8, to));
    for (let at = (hash >>> this.shift) * SLOT; ; at = (at + SLOT) & (slots.length - 1)) {
      const term = slots[at + 3] - 1;
      if (slots[at] === first && slots[at + 1] === second && slots[at + 2] === shape && term >= 0) {
        if (to - from <= 8 || this.hasRest(term, bytes, from, to)) return term;
      } else if (term < 0) {
        slots[at] = first;
        slots[at + 1] = second;
        slots[at + 2] = shape;
        slots[at + 3] = this.keys.count + 1;
        return this.add(bytes, from, to, kind);
      }
    }
  }

  term(word: Uint8Array, kind: number): number {
    this.scratch.set(word);
    return this.termAt(this.scratch, this.scratchView, 0, word.length, kind);
  }

  private hasRest(term: number, bytes: Uint8Array, from: number, to: number): boolean {
    const start = this.keys.offsets[2 * term];
    return compare(bytes, from + 8, to, this.keys.bytes, start + 8, start + to - from) === 0;
  }

  private add(bytes: Uint8Array, from: number, to: number, kind: number): number {
    const { keys } = this;
    keys.addKey(bytes, from, to);
    keys.extendKey(this.suffixes[kind], 0, this.suffixes[kind].length);
    if (keys.count * SLOT * 2 > this.slots.length) this.grow();
    return keys.count - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    const { bytes, offsets } = this.keys;
    this.shift--;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 3] === 0) continue;
      const length = old[from + 2] & 0xff;
      const start = length > 8 ? offsets[2 * (old[from + 3] - 1)] : 0;
      const hash = mix(old[from], old[from + 1], old[from + 2], restHash(bytes, start + 8, start + length));
      let at = (hash >>> this.shift) * SLOT;
      while (slots[at + 3] !== 0) at = (at + SLOT) & (slots.length - 1);
      for (let i = 0; i < SLOT; i++) slots[at + i] = old[from + i];
    }
  }
}

function restHash(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0;
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

function mix(first: number, second: number, shape: number, rest: number): number {
  const hash = Math.imul(first, 0x9e3779b1) + Math.imul(second ^ rest, 0x85ebca6b) + Math.imul(shape, 0x27d4eb2f);
  return Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
}
