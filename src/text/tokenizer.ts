import { copy, NO_BYTES, textOf, utf8, viewOf } from '../storage/bytes.js';
import { classOf, codeAt, foldingOf, IGNORED, LETTER, MARK, SEPARATOR, SOLO, widthOf } from './characters.js';
import { fold } from './fold.js';
import { BROKEN, GapReader } from './gaps.js';

/** A longer word, in folded UTF-8, keeps its position but comes out empty. */
export const MAX_WORD_BYTES = 128;
/** Words come in batches of this many. */
export const BATCH = 256;

// Flags of a word, beside those of the gap before it.
/** The word as written has characters outside ASCII, which may be accents that a stemmer needs. */
export const WIDE = 8;
/** The word is one character of an unspaced script. */
export const UNSPACED = 16;

// A byte's entry is its folded form if it is an ASCII letter or digit, and otherwise one of these.
const PLAIN = 0;
const TELLING = 1;
const NON_ASCII = 2;
const BYTES = new Uint8Array(256).fill(NON_ASCII, 0x80);
for (let byte = 0x30; byte <= 0x39; byte++) BYTES[byte] = byte;
for (let byte = 0x61; byte <= 0x7a; byte++) BYTES[byte] = BYTES[byte - 0x20] = byte;
for (const character of '\n\r\f.!?') BYTES[character.charCodeAt(0)] = TELLING;

const PLUS = 0x2b;
const HASH = 0x23;

/**
 * Splits valid UTF-8 into folded words, a batch at a time, without making a string or object for any ASCII word.
 * A batch is words 1 to `count`; word 0 is the last of the batch before.
 */
export class Tokenizer {
  count = 0;
  /** Word i, folded, is `words[bounds[i], bounds[i + 1])`. */
  readonly words = new Uint8Array((BATCH + 3) * MAX_WORD_BYTES);
  readonly wordView = viewOf(this.words);
  readonly bounds = new Int32Array(BATCH + 2);
  /** Word i, as written, is `text[starts[i], ends[i])`. */
  readonly starts = new Int32Array(BATCH + 1);
  readonly ends = new Int32Array(BATCH + 1);
  readonly flags = new Uint8Array(BATCH + 1);
  /** Counts the lines and pages that end before the last word. */
  readonly gaps = new GapReader();
  text: Uint8Array = NO_BYTES;
  private at = 0;
  private continues = false;

  /** `continues` tells that the text starts at the end of a word of a longer one. */
  start(text: Uint8Array, continues = false): void {
    this.text = text;
    this.continues = continues;
    this.at = this.count = this.bounds[1] = this.gaps.lines = this.gaps.pages = 0;
  }

  word(i: number): string {
    return textOf(this.words, this.bounds[i], this.bounds[i + 1]);
  }

  written(i: number): string {
    return textOf(this.text, this.starts[i], this.ends[i]);
  }

  /** Reads the next batch, of at most `most` words. Returns false when it has none. */
  next(most = BATCH): boolean {
    const { text, words, bounds, starts, ends, flags } = this;
    const end = text.length;
    let at = this.at;
    if (at === end) return false;
    let out = copy(words, bounds[this.count], bounds[this.count + 1], words, 0);
    bounds[1] = out;
    flags[0] = flags[this.count];
    starts[0] = starts[this.count];
    ends[0] = ends[this.count];
    let i = 1;
    for (const last = Math.min(most, BATCH); i <= last; i++) {
      const gap = at;
      let telling = PLAIN;
      for (; at < end; at++) {
        const kind = BYTES[text[at]];
        if (kind > NON_ASCII || (kind === NON_ASCII && startsWord(text, at))) break;
        telling |= kind;
      }
      if (at === end) break;
      const start = at;
      const first = out;
      for (const limit = Math.min(end, at + MAX_WORD_BYTES); at < limit; at++) {
        const folded = BYTES[text[at]];
        if (folded <= NON_ASCII) break;
        words[out++] = folded;
      }
      starts[i] = start;
      ends[i] = at;
      bounds[i + 1] = out;
      flags[i] = 0;
      if (at < end && (BYTES[text[at]] >= NON_ASCII || at === start + 1)) {
        if (BYTES[text[at]] >= NON_ASCII) this.rereadWord(i);
        if (bounds[i + 1] === first + 1) this.readSuffix(i);
        at = ends[i];
        out = bounds[i + 1];
      }
      if (telling !== PLAIN) this.readGap(i, gap);
    }
    this.at = at;
    this.count = i - 1;
    return i > 1;
  }

  private readGap(i: number, from: number): void {
    const flag = this.gaps.read(this.text, from, this.starts[i]);
    if ((from > 0 || this.continues) && (flag !== BROKEN || this.canJoin(i))) this.flags[i] |= flag;
  }

  /** Only letters of a spaced script are joined across a hyphen. */
  private canJoin(i: number): boolean {
    const { words, bounds, flags } = this;
    const seam = bounds[i];
    if (seam === bounds[i - 1] || seam === bounds[i + 1] || bounds[i + 1] - bounds[i - 1] > MAX_WORD_BYTES)
      return false;
    return words[seam - 1] >= 0x61 && words[seam] >= 0x61 && ((flags[i - 1] | flags[i]) & UNSPACED) === 0;
  }

  /** The slow path: reads word i again, because it is very long or may have characters outside ASCII. */
  private rereadWord(i: number): void {
    const { text, words } = this;
    const start = this.starts[i];
    const limit = this.bounds[i] + MAX_WORD_BYTES;
    let out = this.bounds[i];
    let end = start;
    let flags = 0;
    /** Whether folding each character alone gives the folded word. */
    let simple = true;
    for (let at = start; at < text.length;) {
      const code = codeAt(text, at);
      const kind = code < 0x80 ? (BYTES[code] > NON_ASCII ? LETTER : SEPARATOR) : classOf(code);
      if (kind === SEPARATOR || (at > start && (kind === SOLO || (kind === LETTER && flags & UNSPACED)))) break;
      at += widthOf(text[at]);
      if (kind === IGNORED) continue;
      end = at;
      if (code >= 0x80) flags |= kind === SOLO ? UNSPACED : WIDE;
      const folded = code < 0x80 ? BYTES[code] : kind === MARK ? -1 : foldingOf(code);
      if (folded < 0) simple = false;
      for (let rest = folded; rest > 0 && out <= limit; rest >>= 8) words[out++] = rest;
    }
    if (!simple && out <= limit) {
      const folded = end - start > 16 * MAX_WORD_BYTES ? NO_BYTES : utf8(fold(textOf(text, start, end)));
      out = copy(folded, 0, Math.min(folded.length, MAX_WORD_BYTES + 1), words, this.bounds[i]);
    }
    this.ends[i] = end;
    this.bounds[i + 1] = out > limit ? this.bounds[i] : out;
    this.flags[i] = flags;
  }

  /** Keeps `++`, or a final `#`, with the single letter before it. */
  private readSuffix(i: number): void {
    const { text, words, bounds } = this;
    const sign = signAt(text, this.ends[i]);
    if (sign === 0 || words[bounds[i]] < 0x61) return;
    let end = this.ends[i] + widthOf(text[this.ends[i]]);
    if (sign === PLUS) {
      if (signAt(text, end) !== PLUS) return;
      end += widthOf(text[end]);
      words[bounds[i + 1]++] = PLUS;
    } else if (end < text.length && continuesWord(text, end)) return;
    words[bounds[i + 1]++] = sign;
    this.ends[i] = end;
  }
}

/** For a byte outside ASCII. */
function startsWord(text: Uint8Array, at: number): boolean {
  if (text[at] < 0xc0) return false;
  const kind = classOf(codeAt(text, at));
  return kind !== SEPARATOR && kind !== IGNORED;
}

function continuesWord(text: Uint8Array, at: number): boolean {
  return text[at] < 0x80 ? BYTES[text[at]] > NON_ASCII : classOf(codeAt(text, at)) === LETTER;
}

/** `+` or `#`, also when full-width; otherwise 0. */
function signAt(text: Uint8Array, at: number): number {
  if (at >= text.length) return 0;
  const code = text[at] === 0xef ? codeAt(text, at) - 0xfee0 : text[at];
  return code === PLUS || code === HASH ? code : 0;
}

export interface Word {
  /** Folded; empty if the word is past the length limit. */
  readonly word: string;
  /** UTF-8 offsets of the word as written. */
  readonly start: number;
  readonly end: number;
  readonly flags: number;
}

let shared: Tokenizer | undefined;

/** Every word of a short text. */
export function wordsOf(text: Uint8Array): Word[] {
  const tokenizer = (shared ??= new Tokenizer());
  const words: Word[] = [];
  for (tokenizer.start(text); tokenizer.next();) {
    for (let i = 1; i <= tokenizer.count; i++) {
      words.push({
        word: tokenizer.word(i),
        start: tokenizer.starts[i],
        end: tokenizer.ends[i],
        flags: tokenizer.flags[i],
      });
    }
  }
  return words;
}
