// The words of the vocabulary that are within some edits of a word. A Levenshtein automaton (Schulz and Mihov 2002)
// reads the keys, and where it dies it tells the next key at which it could live, to which the cursor seeks.
import { LEAST_WORD_BYTE, MAX_WORD_BYTES } from '../../kernel/shared.js';
import { wordEnd } from '../../postings/keys.js';
import type { Vocabulary, WordEntry } from '../../postings/vocabulary.js';
import { Cache } from '../../storage/cache.js';

/** A step of the walk takes about as long as matching so many keys to a pattern. */
const STEP_COST = 8;
const RECENT_WORDS = 500;

/** Its state after each letter is a row of edit distances, with a swap of neighbours as one edit. Letters are packed UTF-8. */
class Automaton {
  private readonly width: number;
  private readonly rows: Uint8Array;
  /** The letters that led to the rows. */
  readonly letters = new Float64Array(MAX_WORD_BYTES + 1);

  /** With `fixed`, the first letter must be the target's. */
  constructor(
    private readonly target: number[],
    private readonly limit: number,
    private readonly fixed: boolean,
  ) {
    this.width = target.length + 1;
    this.rows = new Uint8Array(this.width * (MAX_WORD_BYTES + 2)).fill(limit + 1);
    for (let i = 0; i <= Math.min(limit, target.length); i++) this.rows[i] = i;
  }

  /** Reads the letter after the first `depth`, and returns whether any word can still be near. */
  step(depth: number, letter: number): boolean {
    const { rows, target, limit, width, letters } = this;
    if (depth === 0 && this.fixed && letter !== target[0]) return false;
    const row = (depth + 1) * width;
    letters[depth] = letter;
    let least = (rows[row] = Math.min(depth + 1, limit + 1));
    for (let i = Math.max(1, depth + 1 - limit), end = Math.min(target.length, depth + 1 + limit); i <= end; i++) {
      const above = row - width + i;
      let edits = Math.min(rows[above] + 1, rows[row + i - 1] + 1, rows[above - 1] + Number(letter !== target[i - 1]));
      if (depth > 0 && i > 1 && letter === target[i - 2] && letters[depth - 1] === target[i - 1])
        edits = Math.min(edits, rows[above - width - 2] + 1);
      least = Math.min(least, (rows[row + i] = edits));
    }
    return least <= limit;
  }

  /** The edits between the first `depth` letters and the target, if they are within the limit. */
  edits(depth: number): number {
    return this.rows[depth * this.width + this.target.length];
  }

  /** The least letter after `dead` with which it lives on, or Infinity. Only one of the target's can. */
  nextLetter(depth: number, dead: number): number {
    let next = Infinity;
    for (let i = Math.max(0, depth - this.limit - 1); i < Math.min(this.target.length, depth + this.limit + 1); i++) {
      const letter = this.target[i];
      if (letter > dead && letter < next && this.step(depth, letter)) next = letter;
    }
    return next;
  }
}

function widthOf(firstByte: number): number {
  return firstByte < 0xc0 ? 1 : firstByte < 0xe0 ? 2 : firstByte < 0xf0 ? 3 : 4;
}

/** A character's bytes from the top of 32 bits down, so that letters sort as keys do. */
function letterAt(bytes: Uint8Array, at: number): number {
  let letter = bytes[at] * 0x1000000;
  for (let i = 1, width = widthOf(bytes[at]); i < width; i++) letter += bytes[at + i] << (24 - 8 * i);
  return letter;
}

export interface FuzzyOptions {
  /** Only words with the same first letter. */
  readonly fixed?: boolean;
  /** Also words that start with something near. */
  readonly prefix?: boolean;
  readonly work?: { keys: number };
}

/** A search asks again for its suggestion, and so does the next keystroke. */
const recent = new WeakMap<Vocabulary, Cache<string, string[]>>();

export function wordsNear(
  vocabulary: Vocabulary,
  word: string,
  limit: number,
  options: FuzzyOptions = {},
): WordEntry[] {
  if (options.work) return walk(vocabulary, word, limit, options);
  if (!recent.has(vocabulary)) recent.set(vocabulary, new Cache(RECENT_WORDS));
  const name = `${limit} ${options.fixed === true} ${options.prefix === true} ${word}`;
  const known = recent.get(vocabulary)!.get(name);
  if (known) return known.map((each) => vocabulary.word(each)!);
  const found = walk(vocabulary, word, limit, options);
  const words = found.map((entry) => entry.word);
  if (words.length < RECENT_WORDS) recent.get(vocabulary)!.set(name, words, 1 + words.length);
  return found;
}

function walk(
  vocabulary: Vocabulary,
  word: string,
  limit: number,
  { fixed = false, prefix, work }: FuzzyOptions,
): WordEntry[] {
  const target = Array.from(word, (character) => letterAt(Buffer.from(character), 0));
  const automaton = new Automaton(target, limit, fixed);
  const found: WordEntry[] = [];
  const next = new Uint8Array(MAX_WORD_BYTES + 4);
  /** The automaton has read so many letters of an earlier key. */
  let known = 0;
  for (const cursor = vocabulary.seek(Uint8Array.of(LEAST_WORD_BYTE), {}); cursor.at.valid;) {
    if (work) work.keys += STEP_COST;
    const { keyBytes } = cursor.at;
    const length = wordEnd(keyBytes, 0, cursor.at.keyLength);
    let depth = 0;
    let at = 0;
    let isNear = false;
    for (; at < length && !isNear; at += widthOf(keyBytes[at])) {
      const letter = letterAt(keyBytes, at);
      if (depth >= known || automaton.letters[depth] !== letter) {
        known = depth;
        if (!automaton.step(depth, letter)) break;
        known++;
      }
      isNear = automaton.edits(++depth) <= limit && prefix === true;
    }
    if (isNear || at >= length) {
      if (automaton.edits(depth) <= limit) found.push(cursor.takeWord(cursor.word()));
      else cursor.next();
      continue;
    }
    const letter = automaton.nextLetter(depth, letterAt(keyBytes, at));
    for (let i = 0; i < at; i++) next[i] = keyBytes[i];
    if (letter === Infinity) next[at++] = 0xff;
    else for (let i = 0, width = widthOf(letter >>> 24); i < width; i++) next[at++] = letter >>> (24 - 8 * i);
    cursor.seek(next.subarray(0, at));
  }
  return found;
}
