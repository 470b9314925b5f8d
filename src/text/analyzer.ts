import { digraphSpellings, type Spelling } from './digraphs.js';
import { fold, spell } from './fold.js';
import { functionWordsOf } from './function-words.js';
import { type Stemmer, stemmerOf } from './stemmers.js';

export interface TextSettings {
  /** The index's format version, which decides what a word is and how it is folded and stemmed. */
  readonly version: number;
  readonly language: string;
  readonly stem: boolean;
  /** Folded. */
  readonly stopwords: readonly string[];
  readonly dropStopwords: boolean;
  /** The fields whose words are not indexed, as queries name them. Absent if there are none. */
  readonly unsearched?: readonly string[];
}

/** A stem and a form must fit in one key together. */
const MAX_STEMMED_BYTES = 80;
const MAX_REMEMBERED = 1 << 14;

/** Stop words and stems, as one index defines them. */
export class Analyzer {
  readonly stems: boolean;
  /** Whether a word's stem can depend on accents that folding removes. */
  readonly needsAccents: boolean;
  private readonly stopwords: ReadonlySet<string>;
  private readonly stemmer: Stemmer | undefined;
  private readonly remembered = new Map<string, string>();
  private functionWords: ReadonlySet<string> | undefined;

  constructor(readonly settings: TextSettings) {
    this.stemmer = settings.stem ? stemmerOf(settings.language, settings.version) : undefined;
    this.stems = this.stemmer !== undefined;
    this.needsAccents = this.stemmer?.needsAccents ?? false;
    this.stopwords = new Set(settings.stopwords);
  }

  isStopword(folded: string): boolean {
    return this.stopwords.has(folded);
  }

  /** Whether a word, best given as written, is a stop word or one of the function words that cannot be one. */
  isFunctionWord(word: string): boolean {
    if (this.stopwords.has(fold(word, this.settings.version))) return true;
    if (this.settings.language === 'en' && /^[ -~]*$/.test(word)) return false;
    return (this.functionWords ??= functionWordsOf(this.settings.language)).has(spell(word));
  }

  /** What else a query's word stands for, with or without stemming: Bruecke for Brücke, and the reverse. */
  otherSpellings(folded: string, written: string): Spelling[] {
    return digraphSpellings(this.settings.language, this.settings.version, folded, written);
  }

  /** The stem of a folded word, or undefined for one that is never stemmed or reached through a stem. */
  stemOf(folded: string): string | undefined {
    return this.isStemmed(folded) ? this.stem(folded) : undefined;
  }

  /** The stem of a word as written, if its accents give it another one than its folded form has; otherwise ''. */
  accentedStem(written: string, folded: string): string {
    if (!this.needsAccents || !this.isStemmed(folded)) return '';
    const stem = this.stem(written);
    return stem === this.stem(folded) ? '' : stem;
  }

  /**
   * The stems that a query's word reaches. `indexed` are those that accents gave to the same folded word in the index.
   * A word typed with a tone that the index has reaches no other tone, but still text that was written without any.
   */
  stemsReached(folded: string, written: string, indexed: readonly string[]): string[] {
    const plain = this.stemOf(folded);
    if (plain === undefined) return [];
    const own = this.accentedStem(written, folded) || plain;
    const others = this.stemmer!.tonal && indexed.includes(own) ? [] : indexed;
    return [...new Set([plain, own, ...others])];
  }

  private isStemmed(folded: string): boolean {
    if (!this.stemmer || folded.length * 2 > MAX_STEMMED_BYTES || this.stopwords.has(folded)) return false;
    return this.stemmer.words.test(folded);
  }

  private stem(word: string): string {
    let stem = this.remembered.get(word);
    if (stem === undefined) {
      stem = this.stemmer!.stem(word, this.settings.version);
      if (this.remembered.size === MAX_REMEMBERED) this.remembered.clear();
      this.remembered.set(word, stem);
    }
    return stem;
  }
}
