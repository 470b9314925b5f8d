// The keys of the vocabulary tree. All that concerns one word, or one stem, lies together.
//
//   word                          the word's list in the body
//   word 0 form field [stem]      another of its lists; `stem` is there if accents gave it one of its own
//   word 1                        overlap: how many postings of the word's lists repeat a document, variants aside
//   word 1 1                      how many more do with the variants
//   1 stem 0 word                 a form of the stem, other than the stem itself
//   1 stem 1                      overlap of the lists of all its forms
//   2 kind 0 form field           where sentences or paragraphs start, or where headings or the field end
//   3 form field ...              the documents whose field has a value (see value-keys.ts)
//
// `form` is the length of `field` and, in its upper half, what the list's positions are.
import {
  BREAKS,
  FIELD_BREAK,
  HEADING_BREAK,
  NAME_TAG,
  OF_VARIANTS,
  OF_WORDS,
  PLACING_SHIFT,
  LEAST_WORD_BYTE,
  LIST,
  OVERLAP,
  PARAGRAPH_BREAK,
  SENTENCE_BREAK,
  STEMS,
  TAG_LENGTH_BITS,
  TITLE_TAG,
} from '../kernel/shared.js';
import { concat, NO_BYTES, textOf, utf8 } from '../storage/bytes.js';
import { hash64 } from '../storage/hash.js';

const MAX_TAG = 8;

/** No word sorts before this key. */
export const FIRST_WORD = Uint8Array.of(LEAST_WORD_BYTE);

/** A field in keys, one character per byte. It depends on the name alone, so threads need not agree on numbers. */
export type FieldTag = string;
export const BODY: FieldTag = '';
export const TITLE: FieldTag = String.fromCharCode(TITLE_TAG);

/** The name of a document's file. Queries call it `filename`, as they do a field of that name. */
export const NAME: FieldTag = String.fromCharCode(NAME_TAG);
export const NAME_FIELD = 'filename';

/** Whether a field is weighed against the length of titles. */
export function isShortField(field: FieldTag): boolean {
  return field === TITLE || field === NAME;
}

export function fieldTag(name: string): FieldTag {
  if (name === 'body') return BODY;
  if (name === 'title') return TITLE;
  if (name.length < MAX_TAG && /^[!-~]+$/.test(name)) return name;
  return String.fromCharCode(...hash64(utf8(name)));
}

export function tagBytes(field: FieldTag, placing = OF_WORDS): Uint8Array {
  const bytes = new Uint8Array(1 + field.length);
  bytes[0] = field.length | (placing << PLACING_SHIFT);
  for (let i = 0; i < field.length; i++) bytes[i + 1] = field.charCodeAt(i);
  return bytes;
}

/** Which of a word's lists a key names. */
export interface ListKind {
  readonly field: FieldTag;
  /** OF_WORDS; OF_BROKEN_WORDS, where a position is that of the part after a line end; or OF_VARIANTS. */
  readonly placing: number;
  /** '' unless accents gave these occurrences another stem than the folded word has. */
  readonly stem: string;
}

export const BODY_LIST: ListKind = { field: BODY, placing: OF_WORDS, stem: '' };

export function isVariant({ placing }: ListKind): boolean {
  return placing === OF_VARIANTS;
}

/** What follows the word in the key of one of its lists. */
export function listSuffix({ field, placing, stem }: ListKind): Uint8Array {
  if (field === BODY && placing === OF_WORDS && stem === '') return NO_BYTES;
  return concat(Uint8Array.of(LIST), tagBytes(field, placing), utf8(stem));
}

/** Reads the suffix `key[from, to)` of a list's key. */
export function listKindOf(key: Uint8Array, from: number, to: number): ListKind {
  if (from === to) return BODY_LIST;
  const stemStart = from + 2 + (key[from + 1] & TAG_LENGTH_BITS);
  let field = '';
  for (let at = from + 2; at < stemStart; at++) field += String.fromCharCode(key[at]);
  return { field, placing: key[from + 1] >> PLACING_SHIFT, stem: textOf(key, stemStart, to) };
}

export function isWordKey(key: Uint8Array, from = 0): boolean {
  return key[from] >= LEAST_WORD_BYTE;
}

/** Where the word ends in the key `key[from, to)`. */
export function wordEnd(key: Uint8Array, from: number, to: number): number {
  while (from < to && key[from] > OVERLAP) from++;
  return from;
}

export function overlapKey(wordOrStem: Uint8Array): Uint8Array {
  return concat(wordOrStem, Uint8Array.of(OVERLAP));
}

/** A stem's keys start with this, followed by LIST and a form, or by OVERLAP. */
export function stemKey(stem: string): Uint8Array {
  return utf8(String.fromCharCode(STEMS) + stem);
}

/** From format version 2 on, a form that starts with its stem has this in the stem's place. No word has it. */
const SAME_START = '\x01';

export function formKey(stem: string, form: string, version: number): string {
  const written = version > 1 && form.startsWith(stem) ? SAME_START + form.slice(stem.length) : form;
  return String.fromCharCode(STEMS) + stem + String.fromCharCode(LIST) + written;
}

/** The form that `formKey` put in `key[0, length)`. */
export function formInKey(key: Uint8Array, length: number): string {
  const end = wordEnd(key, 1, length);
  const written = textOf(key, end + 1, length);
  return written.startsWith(SAME_START) ? textOf(key, 1, end) + written.slice(1) : written;
}

export function isStemKey(key: Uint8Array): boolean {
  return key[0] === STEMS;
}

/** Stand-ins for words, whose lists hold the position of each first word of a sentence or paragraph. */
export const SENTENCE_STARTS = Uint8Array.of(BREAKS, SENTENCE_BREAK);
export const PARAGRAPH_STARTS = Uint8Array.of(BREAKS, PARAGRAPH_BREAK);
/** The position after a field's last word. Kept where stop words are dropped or no text is stored, to tell if a word follows. */
export const FIELD_END = Uint8Array.of(BREAKS, FIELD_BREAK);
/** Its lists are those of variants: the position after each heading, with its number of words as the slot. */
export const HEADINGS = Uint8Array.of(BREAKS, HEADING_BREAK);
