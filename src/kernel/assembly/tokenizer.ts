// Splits valid UTF-8 into folded words, a batch at a time. ASCII is read sixteen bytes at once.
import { classOf, codeAt, IGNORED, LETTER, MARK, SOLO, SPACE, traits, widthAt } from './characters';
import { BROKEN, readGap, startGaps } from './gaps';
import { foldWord } from './host';
import { Bytes } from './memory';

/** A longer word, in folded UTF-8, keeps its position but comes out empty. */
const MAX_WORD_BYTES: usize = 128;
export const BATCH = 256;

// Flags of a word, beside those of the gap before it.
/** The word as written has characters outside ASCII, which may be accents that a stemmer needs. */
export const WIDE = 8;
/** The word is one character of an unspaced script. */
const UNSPACED = 16;

const PLUS = 0x2b;
const HASH = 0x23;

/** JavaScript reads these fields. */
@unmanaged
export class Word {
  /** As written. */
  start: usize;
  end: usize;
  /** Folded. Each word's bytes follow those of the word before. */
  from: usize;
  to: usize;
  flags: i32;
}

const words = memory.data((BATCH + 1) * offsetof<Word>());
const folded = memory.data((BATCH + 3) * <i32>MAX_WORD_BYTES);
let text: usize = 0;
let next: usize = 0;
let end: usize = 0;
let count = 0;

/** A batch is words 1 to its count. Word 0 is the last of the batch before. */
export function wordAt(i: i32): Word {
  return changetype<Word>(words + <usize>i * offsetof<Word>());
}

/** The text must have PADDING after it. `continues` tells that it starts at the end of a word of a longer one. */
export function startText(start: usize, length: usize, continues: bool): void {
  text = continues ? 0 : start;
  next = start;
  end = start + length;
  v128.store(end, i8x16.splat(0));
  count = 0;
  wordAt(0).from = wordAt(0).to = folded;
  startGaps();
}

function lettersAndDigits(bytes: v128): i32 {
  const letters = i8x16.lt_u(i8x16.sub(v128.or(bytes, i8x16.splat(0x20)), i8x16.splat(0x61)), i8x16.splat(26));
  return i8x16.bitmask(v128.or(letters, i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x30)), i8x16.splat(10))));
}

/** Bytes that can end a sentence, a line or a page; and, at no extra cost, a few that cannot. */
function tellingBytes(bytes: v128): i32 {
  const stops = v128.or(i8x16.eq(bytes, i8x16.splat(0x2e)), i8x16.eq(bytes, i8x16.splat(0x21)));
  const lineEnds = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x0a)), i8x16.splat(4));
  return i8x16.bitmask(v128.or(v128.or(stops, i8x16.eq(bytes, i8x16.splat(0x3f))), lineEnds));
}

/** Reads the next batch, of at most `most` words, and returns its count. */
export function nextBatch(most: i32): i32 {
  const limit = end;
  let at = next;
  let word = wordAt(0);
  memory.copy(changetype<usize>(word), changetype<usize>(wordAt(count)), offsetof<Word>());
  let out = folded + word.to - word.from;
  memory.copy(folded, word.from, out - folded);
  word.from = folded;
  word.to = out;
  let i = 0;
  for (; i < most; i++) {
    const gap = at;
    let telling = 0;
    while (at < limit) {
      const bytes = v128.load(at);
      const skipped = ctz(lettersAndDigits(bytes) | i8x16.bitmask(bytes) | 0x10000);
      telling |= tellingBytes(bytes) & ((1 << skipped) - 1);
      at += skipped;
      if (skipped == 16) continue;
      if (load<u8>(at) < 0x80 || classOf(codeAt(at)) > IGNORED) break;
      at += widthAt(at);
      telling = 1;
    }
    if (at >= limit) break;
    word = wordAt(i + 1);
    const start = at;
    word.start = start;
    word.from = out;
    word.flags = 0;
    let taken = 16;
    while (taken == 16 && at - start < MAX_WORD_BYTES) {
      const bytes = v128.load(at);
      // This bit is what sets lower case apart, and digits have it already.
      v128.store(out, v128.or(bytes, i8x16.splat(0x20)));
      taken = ctz(~lettersAndDigits(bytes));
      at += taken;
      out += taken;
    }
    word.end = at;
    word.to = out;
    const after = load<u8>(at);
    if (i32(after >= 0x80) | i32(taken == 16) | i32((after | 8) == PLUS)) {
      if (after >= 0x80 || taken == 16) rereadWord(word);
      if (word.to == word.from + 1) readSuffix(word);
      at = word.end;
      out = word.to;
    }
    if (telling != 0) {
      const flag = readGap(gap, start);
      if (gap != text && (flag != BROKEN || canJoin(wordAt(i), word))) word.flags |= flag;
    }
  }
  next = at;
  return (count = i);
}

/** Only letters of a spaced script are joined across a hyphen. */
function canJoin(a: Word, b: Word): bool {
  if (a.from == a.to || b.from == b.to || b.to - a.from > MAX_WORD_BYTES) return false;
  return load<u8>(a.to - 1) >= 0x61 && load<u8>(b.from) >= 0x61 && ((a.flags | b.flags) & UNSPACED) == 0;
}

/** The slow path, for a word that is very long or may have characters outside ASCII. */
function rereadWord(word: Word): void {
  const limit = word.from + MAX_WORD_BYTES;
  let out = word.from;
  let flags = 0;
  /** Whether folding each character alone gives the folded word. */
  let simple = true;
  for (let at = word.start; at < end;) {
    const code = codeAt(at);
    const kind = classOf(code);
    if (kind <= SPACE || (at > word.start && (kind == SOLO || (kind == LETTER && (flags & UNSPACED) != 0)))) break;
    at += widthAt(at);
    if (kind == IGNORED) continue;
    word.end = min(at, end);
    if (code >= 0x80) flags |= kind == SOLO ? UNSPACED : WIDE;
    const bytes = code < 0x80 ? code | 0x20 : kind == MARK ? 0 : traits(code) >>> 8;
    if (bytes == 0) simple = false;
    if (out > limit) continue;
    store<i32>(out, bytes);
    out += (39 - clz(bytes)) >> 3;
  }
  if (!simple && out <= limit) out = word.from + foldWord(word.start, word.end, word.from, <i32>MAX_WORD_BYTES);
  word.to = out > limit ? word.from : out;
  word.flags = flags;
}

/** `+` or `#`, also when full-width; otherwise 0. */
function signAt(at: usize): i32 {
  const code = load<u8>(at) == 0xef ? codeAt(at) - 0xfee0 : <i32>load<u8>(at);
  return code == PLUS || code == HASH ? code : 0;
}

/** Keeps `++`, or a final `#`, with the single letter before it. */
function readSuffix(word: Word): void {
  const sign = signAt(word.end);
  if (sign == 0 || load<u8>(word.from) < 0x61) return;
  let after = word.end + widthAt(word.end);
  if (sign == PLUS) {
    if (signAt(after) != PLUS) return;
    after += widthAt(after);
    store<u8>(word.to++, PLUS);
  } else if (classOf(codeAt(after)) == LETTER) return;
  store<u8>(word.to++, sign);
  word.end = after;
}

/**
 * The first `most` words of a text, each as its start, its end, its flags and where it ends in `spelled`, to which
 * the folded words are added.
 */
export function scanText(start: usize, length: usize, continues: bool, most: i32, spelled: Bytes): Bytes {
  const found = new Bytes();
  startText(start, length, continues);
  for (; most > 0 && nextBatch(min(most, BATCH)) > 0; most -= count) {
    for (let i = 1; i <= count; i++) {
      const word = wordAt(i);
      spelled.append(word.from, word.to - word.from);
      found.int(<i32>(word.start - start));
      found.int(<i32>(word.end - start));
      found.int(word.flags);
      found.int(<i32>spelled.length);
    }
  }
  return found;
}
