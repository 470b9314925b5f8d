// The kernel's tokenizer, for queries, snippets and other text that is not being indexed.
import { END } from '../kernel/exports.js';
import { inWorkspace } from '../kernel/workspace.js';
import { textOf } from '../storage/bytes.js';
import { teachUnicode } from './characters.js';

/** A longer word, in folded UTF-8, keeps its position but comes out empty. */
export const MAX_WORD_BYTES = 128;
/** Indexing notes a checkpoint after every so many words. */
export const BATCH = 256;

// The flags of a word, numbered as in the kernel.
/** It starts a sentence within a paragraph. */
export const SENTENCE = 1;
export const PARAGRAPH = 2;
/** It is one character of an unspaced script. */
export const UNSPACED = 16;

/** The words of a text. Offsets are in its UTF-8. */
export class Words {
  readonly count: number;

  constructor(
    private readonly found: Int32Array,
    private readonly folded: Uint8Array,
  ) {
    this.count = found.length >> 2;
  }

  start(i: number): number {
    return this.found[4 * i];
  }

  end(i: number): number {
    return this.found[4 * i + 1];
  }

  flags(i: number): number {
    return this.found[4 * i + 2];
  }

  /** Folded; empty if the word is past the length limit. */
  word(i: number): string {
    return textOf(this.folded, i === 0 ? 0 : this.found[4 * i - 1], this.found[4 * i + 3]);
  }
}

/** The first `most` words of valid UTF-8. `continues` tells that it starts at the end of a word of a longer text. */
export function scan(text: Uint8Array, most = END, continues = false): Words {
  return inWorkspace((kernel) => {
    teachUnicode(kernel);
    const [input, found, folded] = kernel.buffers;
    kernel.call.scanText(
      kernel.write(text, kernel.call.reserveBytes(input, text.length)),
      text.length,
      continues,
      most,
      found,
      folded,
    );
    return new Words(kernel.intContents(found).slice(), kernel.contents(folded).slice());
  });
}

export interface Word {
  readonly word: string;
  readonly start: number;
  readonly end: number;
  readonly flags: number;
}

/** `scan`, with an object for each word. */
export function wordsOf(text: Uint8Array): Word[] {
  const words = scan(text);
  const all: Word[] = [];
  for (let i = 0; i < words.count; i++)
    all.push({ word: words.word(i), start: words.start(i), end: words.end(i), flags: words.flags(i) });
  return all;
}
