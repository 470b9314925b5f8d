// The words of the vocabulary that a pattern stands for.
import type { Vocabulary, WordEntry } from '../../postings/vocabulary.js';
import { utf8 } from '../../storage/bytes.js';

const STAR = 0x2a;
const QUESTION = 0x3f;
/** The work of passing over a key, as a share of looking at it. */
const PASS_COST = 1 / 8;

function nextCharacter(text: Uint8Array, at: number, length: number): number {
  while (++at < length && (text[at] & 0xc0) === 0x80);
  return at;
}

/** Whether `text[0, length)` fits a pattern with `*` and `?`, both in UTF-8. It never backtracks past the last `*`. */
function fitsPattern(pattern: Uint8Array, text: Uint8Array, length: number): boolean {
  let p = 0;
  let afterStar = -1;
  let retryFrom = 0;
  for (let at = 0; at < length;) {
    const wanted = p < pattern.length ? pattern[p] : -1;
    if (wanted === STAR) {
      afterStar = ++p;
      retryFrom = at;
    } else if (wanted === QUESTION || wanted === text[at]) {
      at = wanted === QUESTION ? nextCharacter(text, at, length) : at + 1;
      p++;
    } else if (afterStar < 0) return false;
    else {
      p = afterStar;
      at = retryFrom = nextCharacter(text, retryFrom, length);
    }
  }
  while (p < pattern.length && pattern[p] === STAR) p++;
  return p === pattern.length;
}

/** Reads only the words that start as the pattern does. */
export function wordsFitting(vocabulary: Vocabulary, pattern: string, work = { keys: 0 }): Iterable<WordEntry> {
  const prefix = /^[^*?]*/.exec(pattern)![0];
  if (pattern === `${prefix}*`) return vocabulary.words(prefix);
  const bytes = utf8(pattern);
  const longest = pattern.split(/[*?]/).reduce((a, b) => (b.length > a.length ? b : a));
  const onPass = (count: number): void => void (work.keys += count * PASS_COST);
  // Passing over leaves would lead far beyond a prefix's last word.
  const skimming = prefix === '' ? { having: utf8(longest), onPass } : {};
  const fits = (key: Uint8Array, length: number): boolean => (work.keys++, fitsPattern(bytes, key, length));
  return vocabulary.words(prefix, fits, skimming);
}
