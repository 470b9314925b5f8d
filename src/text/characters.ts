// What the tokenizer needs to know about characters outside ASCII. Each is worked out when first met.
import { utf8 } from '../storage/bytes.js';
import { fold } from './fold.js';

export const SEPARATOR = 1;
export const LETTER = 2;
/** Belongs to the character before it. */
export const MARK = 3;
/** A word by itself: a character of an unspaced script, or a symbol that stands for letters, such as ㎏. */
export const SOLO = 4;
/** Invisible: it neither ends a word nor is part of it. */
export const IGNORED = 5;

const UNSPACED_SCRIPTS = 'Hani Hira Kana Bopo Hang Thai Laoo Khmr Mymr Tibt Tale Talu Lana Tavt Java Bali Yiii';

const classes = new Uint8Array(0x110000);
const foldings = new Int32Array(0x10000);
let unspaced: RegExp | undefined;

function classify(code: number): number {
  // Common punctuation is settled without the cost of compiling Unicode properties.
  if (code === 0xa0 || code === 0x2bc || code === 0x200b || (code >= 0x2010 && code <= 0x2029)) return SEPARATOR;
  const character = String.fromCodePoint(code);
  if (/\p{Default_Ignorable_Code_Point}/u.test(character)) return IGNORED;
  const normal = character.normalize('NFKC');
  // Hangul vowels and finals compose with the jamo before them.
  if (/^\p{M}/u.test(normal) || (code >= 0x1160 && code <= 0x11ff)) return MARK;
  const letter = /[\p{L}\p{N}]/u.test(character);
  if (!letter && !/^[\p{L}\p{N}]+$/u.test(normal)) return SEPARATOR;
  if (code < 0xe00) return LETTER;
  unspaced ??= new RegExp(`^[${UNSPACED_SCRIPTS.replace(/(\w+) ?/g, '\\p{scx=$1}')}]`, 'u');
  if (unspaced.test(normal) && !/\p{Nd}/u.test(normal)) return SOLO;
  return letter || normal.length === 1 ? LETTER : SOLO;
}

export function classOf(code: number): number {
  return classes[code] || (classes[code] = classify(code));
}

/** The folded character as up to three UTF-8 bytes, lowest first; or -1 if it needs more. */
export function foldingOf(code: number): number {
  if (code > 0xffff) return -1;
  if (foldings[code] === 0) {
    const bytes = utf8(fold(String.fromCharCode(code)));
    foldings[code] = bytes.length > 3 ? -1 : bytes.reduceRight((packed, byte) => (packed << 8) | byte, 0) || -1;
  }
  return foldings[code];
}

/** The length of the UTF-8 sequence that starts with `byte`. */
export function widthOf(byte: number): number {
  return byte < 0xc0 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
}

/** The character at `at` in valid UTF-8. */
export function codeAt(bytes: Uint8Array, at: number): number {
  const first = bytes[at];
  if (first < 0xc0) return first;
  const second = bytes[at + 1] & 0x3f;
  if (first < 0xe0) return ((first & 0x1f) << 6) | second;
  const third = bytes[at + 2] & 0x3f;
  if (first < 0xf0) return ((first & 0x0f) << 12) | (second << 6) | third;
  return ((first & 0x07) << 18) | (second << 12) | (third << 6) | (bytes[at + 3] & 0x3f);
}

export function isSpace(code: number): boolean {
  if (code < 0x80) return code === 0x20 || (code >= 0x09 && code <= 0x0d);
  return code === 0xa0 || code === 0x85 || (code >= 0x2000 && /\s/.test(String.fromCodePoint(code)));
}

export function isLowercase(code: number): boolean {
  return code < 0x80 ? code >= 0x61 && code <= 0x7a : /\p{Ll}/u.test(String.fromCodePoint(code));
}
