// The constants and layouts that the kernel and TypeScript both know. This file is valid in both languages.

/** The document or position that an exhausted cursor returns. */
export const END = 0x3fffffff;

// The traits of a character: its class, LOWERCASE and, from FOLDED_SHIFT up, its folded form if that has up to three bytes.
export const SEPARATOR = 1;
export const SPACE = 2;
/** Invisible: it neither ends a word nor is part of it. */
export const IGNORED = 3;
/** Belongs to the character before it. */
export const MARK = 4;
/** A word by itself: a character of an unspaced script, or a symbol that stands for letters, such as ㎏. */
export const SOLO = 5;
export const LETTER = 6;
export const CLASS_BITS = 7;
export const LOWERCASE = 8;
export const UPPERCASE = 16;
export const DIGIT = 32;
/** A separator that can be searched for. */
export const EMOJI = 64;
export const FOLDED_SHIFT = 8;

// The flags of a word.
/** It starts a sentence within a paragraph. */
export const SENTENCE = 1;
/** It starts a paragraph. */
export const PARAGRAPH = 2;
/** It is the second part of a word that a hyphen broke at a line end. */
export const BROKEN = 4;
/** As written it has characters outside ASCII, which may be accents that a stemmer needs. */
export const WIDE = 8;
/** It is one character of an unspaced script. */
export const UNSPACED = 16;
/** The gap before it has an emoji. */
export const AFTER_EMOJI = 32;

// A variant is a spelling that shares the position of a word, and so never comes between two words. In its list, a
// position is the word's, shifted up by SLOT_BITS, and a slot that says what the variant is.
export const SLOT_BITS = 5;
export const SLOT_MASK = 31;
/** Part k of an identifier has the slot 2k, plus 1 if it is the last. Only so many are indexed. */
export const MAX_PARTS = 11;
/** The first two parts, of more. */
export const LEADING_PARTS = 22;
/** A joined spelling of n words, of which this is the last, has the slot SPAN + n. */
export const SPAN = 21;
export const MAX_SPAN = 9;
/** An emoji in the gap before the word. */
export const EMOJI_SLOT = 31;

// What the positions of a list are.
export const OF_WORDS = 0;
export const OF_BROKEN_WORDS = 1;
export const OF_VARIANTS = 2;

/** A longer word, in folded UTF-8, keeps its position but comes out empty. */
export const MAX_WORD_BYTES = 128;
/** Words are read in batches of this many, and indexing notes a checkpoint after each. */
export const BATCH = 256;
/** A document with more words, or more different ones, is too large to invert. */
export const MAX_DOCUMENT_TOKENS = 60_000_000;
export const MAX_DOCUMENT_TERMS = 2_000_000;

// The bytes of keys, whose layout postings/keys.ts draws. These come first...
export const STEMS = 1;
export const BREAKS = 2;
export const VALUES = 3;
export const LEAST_WORD_BYTE = 4;
// ...these follow BREAKS...
export const SENTENCE_BREAK = 0x73;
export const PARAGRAPH_BREAK = 0x70;
export const HEADING_BREAK = 0x68;
export const FIELD_BREAK = 0x65;
// ...and these follow a word.
export const LIST = 0;
export const OVERLAP = 1;
// After LIST comes the form byte: the length of the field's tag and, above it, what the positions are.
export const TAG_LENGTH_BITS = 0x0f;
export const PLACING_SHIFT = 4;
/** The whole tags of the field `title` and of a file's name. */
export const TITLE_TAG = 1;
export const NAME_TAG = 2;

// The kinds of list, in the two low bits of a value's first number (see postings/entry.ts).
export const SHORT_LIST = 0;
export const TAIL_LIST = 1;
export const PACKED_LIST = 2;
/** A longer tail is packed into blocks. */
export const MAX_TAIL_BYTES = 320;

// Whether postings are packed into blocks.
export const PACK_IF_LONG = 0;
export const PACK_NEVER = 1;
export const PACK_ALWAYS = 2;

/** How many codes a document's length can have. */
export const LENGTH_CODES = 256;

/** In place of a distance. */
export const PHRASE = -1;
/** Or as that of two words in one sentence or paragraph. */
export const SAME_UNIT = -2;

// What can be wrong with a list.
export const SOUND = 0;
export const DOCUMENTS_OUT_OF_ORDER = 1;
export const BOUND_TOO_LOW = 2;
export const POSITIONS_OUT_OF_ORDER = 3;
export const WRONG_COUNTS = 4;

// The signals that rank the best documents once more, by their place among each document's.
export const ADJACENT = 0;
export const CLOSE = 1;
export const COMPOUND = 2;
export const WHOLE_QUERY = 3;
export const ALL_WORDS = 4;
export const IN_HEADINGS = 5;
export const IS_HEADING = 6;
export const IN_TITLE = 7;
export const IS_TITLE = 8;
export const VERBATIM = 9;
export const OPENS_PARAGRAPH = 10;
export const SIGNALS = 11;
