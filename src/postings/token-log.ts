import { grown, NO_BYTES, textOf } from '../storage/bytes.js';
import type { Analyzer } from '../text/analyzer.js';
import { BROKEN, PARAGRAPH, SENTENCE } from '../text/gaps.js';
import { BATCH, Tokenizer, WIDE } from '../text/tokenizer.js';
import { Dictionary } from './dictionary.js';
import { FIELD_END, type FieldTag, listSuffix, PARAGRAPH_STARTS, SENTENCE_STARTS, wordEnd } from './keys.js';

/** The low bit of a token: it takes up a position. Other tokens share the position of the word after them. */
export const ADVANCES = 1;

/** The dictionary's kinds and terms for one field. A term is -1 until it is needed. */
interface FieldTerms {
  readonly tag: FieldTag;
  readonly plain: number;
  sentences: number;
  paragraphs: number;
}

const tokenizer = new Tokenizer();

/** The words of a batch of documents, as term numbers in the order in which they occur. */
export class TokenLog {
  readonly dictionary = new Dictionary();
  /** Each is `term * 2`, plus ADVANCES. */
  tokens = new Int32Array(4 * BATCH);
  tokenCount = 0;
  /** Positions count on through the whole log. A section is the positions of one field of one document. */
  readonly sectionStarts = [0];
  readonly sectionDocs: number[] = [];
  /** By term: 1 for a stop word. */
  stopped = new Uint8Array(64);
  private classified = 0;
  private position = 0;
  private readonly fields = new Map<FieldTag, FieldTerms>();
  private readonly kinds = new Map<string, number>();
  private readonly wholeKeys = this.dictionary.addKind(NO_BYTES);

  constructor(readonly analyzer: Analyzer) {}

  /** An estimate of what the log needs now and while it is inverted. */
  get bytes(): number {
    return this.tokenCount * 12 + this.dictionary.keys.count * 128 + this.sectionDocs.length * 32;
  }

  /**
   * Logs one field of a document, and returns its length: its words, without stop words. For every BATCH words it
   * adds to `checkpoints` the offset after the last of them and the number of lines and pages that end before it.
   */
  addText(doc: number, field: FieldTag, text: Uint8Array, checkpoints: number[]): number {
    const terms = this.termsOf(field);
    let length = 0;
    for (tokenizer.start(text); tokenizer.next();) {
      length += this.addBatch(terms);
      if (tokenizer.count === BATCH)
        checkpoints.push(tokenizer.ends[BATCH], tokenizer.gaps.lines, tokenizer.gaps.pages);
    }
    if (this.analyzer.settings.dropStopwords) this.addAlone(this.dictionary.term(FIELD_END, terms.plain));
    this.endSection(doc);
    return length;
  }

  /** Adds the document to the lists with these keys. A document may be added to a key's list in one call only. */
  addKeys(doc: number, keys: Uint8Array[]): void {
    for (const key of keys) this.addAlone(this.dictionary.term(key, this.wholeKeys));
    this.endSection(doc);
  }

  private addBatch(field: FieldTerms): number {
    this.reserve(2 * BATCH);
    const { dictionary, tokens } = this;
    const { count, words, wordView, bounds, flags } = tokenizer;
    const special = SENTENCE | PARAGRAPH | BROKEN | (this.analyzer.needsAccents ? WIDE : 0);
    const from = this.tokenCount;
    let at = from;
    for (let i = 1; i <= count; i++) {
      let kind = field.plain;
      if ((flags[i] & special) !== 0) {
        if ((flags[i] & ~WIDE & special) !== 0) tokens[at++] = this.gapTerm(field, i) << 1;
        if ((flags[i] & WIDE & special) !== 0) kind = this.kindOf(field.tag, false, this.accentedStem(i, i));
      }
      tokens[at++] = (dictionary.termAt(words, wordView, bounds[i], bounds[i + 1], kind) << 1) | ADVANCES;
    }
    this.tokenCount = at;
    this.position += count;
    return this.analyzer.longestStopword === 0 ? count : count - this.countStopwords(from, at);
  }

  /** The term for what the gap before word i says. */
  private gapTerm(field: FieldTerms, i: number): number {
    const { dictionary } = this;
    const { flags, words, wordView, bounds } = tokenizer;
    if (flags[i] & SENTENCE) {
      return field.sentences >= 0 ? field.sentences : (field.sentences = dictionary.term(SENTENCE_STARTS, field.plain));
    }
    if (flags[i] & PARAGRAPH) {
      return field.paragraphs >= 0
        ? field.paragraphs
        : (field.paragraphs = dictionary.term(PARAGRAPH_STARTS, field.plain));
    }
    const stem = (flags[i - 1] | flags[i]) & WIDE ? this.accentedStem(i - 1, i) : '';
    return dictionary.termAt(words, wordView, bounds[i - 1], bounds[i + 1], this.kindOf(field.tag, true, stem));
  }

  /** For the word made of the tokenizer's words `first` to `last`. */
  private accentedStem(first: number, last: number): string {
    const written = tokenizer.written(first) + (last > first ? tokenizer.written(last) : '');
    return this.analyzer.accentedStem(
      written,
      textOf(tokenizer.words, tokenizer.bounds[first], tokenizer.bounds[last + 1]),
    );
  }

  private countStopwords(from: number, to: number): number {
    this.classifyNewTerms();
    const { tokens, stopped } = this;
    let count = 0;
    for (let at = from; at < to; at++) count += stopped[tokens[at] >> 1] & tokens[at];
    return count;
  }

  private classifyNewTerms(): void {
    const { keys } = this.dictionary;
    if (keys.count > this.stopped.length) this.stopped = grown(this.stopped, keys.count);
    for (; this.classified < keys.count; this.classified++) {
      const start = keys.offsets[2 * this.classified];
      const end = wordEnd(keys.bytes, start, keys.offsets[2 * this.classified + 1]);
      const short = end - start <= this.analyzer.longestStopword;
      if (short && this.analyzer.isStopword(textOf(keys.bytes, start, end))) this.stopped[this.classified] = 1;
    }
  }

  private termsOf(tag: FieldTag): FieldTerms {
    let terms = this.fields.get(tag);
    if (terms === undefined)
      this.fields.set(tag, (terms = { tag, plain: this.kindOf(tag, false, ''), sentences: -1, paragraphs: -1 }));
    return terms;
  }

  private kindOf(field: FieldTag, joined: boolean, stem: string): number {
    const name = `${stem}${joined ? '-' : ' '}${field}`;
    let kind = this.kinds.get(name);
    if (kind === undefined) this.kinds.set(name, (kind = this.dictionary.addKind(listSuffix({ field, joined, stem }))));
    return kind;
  }

  private addAlone(term: number): void {
    this.reserve(1);
    this.tokens[this.tokenCount++] = (term << 1) | ADVANCES;
    this.position++;
  }

  private reserve(count: number): void {
    if (this.tokenCount + count > this.tokens.length) this.tokens = grown(this.tokens, this.tokenCount + count);
  }

  private endSection(doc: number): void {
    if (this.position === this.sectionStarts[this.sectionDocs.length]) return;
    this.sectionStarts.push(this.position);
    this.sectionDocs.push(doc);
  }
}
