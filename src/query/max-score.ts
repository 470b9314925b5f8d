// Block-max MaxScore (Turtle and Flood 1995; Ding and Suel 2011), a window of documents at a time.
import { END, lowestBit } from '../postings/bits.js';
import type { DocSet } from '../postings/doc-set.js';
import type { Scorer } from './bm25.js';
import type { Matcher } from './matcher.js';
import { type ScoredDoc, TopDocs } from './top-docs.js';

/** Windows start small, so that a threshold exists before most documents are met. */
const FIRST_WINDOW = 64;
const MAX_WINDOW = 2048;

// The partial scores of one window, and which of its documents have one. Both are all 0 between windows.
const partialScores = new Float64Array(MAX_WINDOW);
const touched = new Int32Array(MAX_WINDOW / 32);

/**
 * The `count` best documents among those that have a scorer's word, pass `filter` and are not `removed`.
 * The filter may share the scorers' terms only if one of the scorers is required.
 */
export function bestDocuments(
  scorers: Scorer[],
  filter: Matcher | undefined,
  removed: DocSet | undefined,
  count: number,
): ScoredDoc[] {
  try {
    return new MaxScore(scorers, filter, removed, count).run();
  } catch (error) {
    partialScores.fill(0);
    touched.fill(0);
    throw error;
  }
}

class MaxScore {
  private readonly top: TopDocs;
  /** The rarest word that every match has. It proposes all candidates. */
  private readonly lead: Scorer | undefined;
  /** The other words, by ascending bound in the current window. */
  private readonly words: Scorer[];

  constructor(
    scorers: Scorer[],
    private readonly filter: Matcher | undefined,
    private readonly removed: DocSet | undefined,
    count: number,
  ) {
    this.top = new TopDocs(count);
    for (const scorer of scorers) {
      if (scorer.required && (this.lead === undefined || scorer.term.cost < this.lead.term.cost)) this.lead = scorer;
    }
    this.words = scorers.filter((scorer) => scorer !== this.lead);
  }

  run(): ScoredDoc[] {
    const { lead, words } = this;
    if (words.length === 0) {
      if (lead !== undefined) this.follow(lead, 0, 0, 0, END);
      return this.top.sorted();
    }
    const { size } = words[0].term;
    for (let from = 0, width = FIRST_WINDOW; from < size; width = Math.min(MAX_WINDOW, 2 * width)) {
      const to = from + width;
      const total = this.boundWords(from, to);
      if (lead === undefined) this.rankAlternatives(from, to);
      else this.follow(lead, words.length, total, from, to);
      let next = lead === undefined ? END : lead.term.reached;
      if (lead === undefined) for (const { term } of words) next = Math.min(next, term.reached);
      from = Math.max(to, next);
    }
    return this.top.sorted();
  }

  /** Sets and sorts by each word's bound, and returns their sum. */
  private boundWords(from: number, to: number): number {
    const { words } = this;
    let total = 0;
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      total += word.bound = word.scoreOf(word.term.bound(from, to));
      let at = i;
      for (; at > 0 && words[at - 1].bound > word.bound; at--) words[at] = words[at - 1];
      words[at] = word;
    }
    return total;
  }

  private rankAlternatives(from: number, to: number): void {
    const { words } = this;
    // The first words cannot reach the threshold even together, so only the others need propose candidates.
    let minor = 0;
    let minorBound = 0;
    while (minor < words.length && minorBound + words[minor].bound <= this.top.threshold)
      minorBound += words[minor++].bound;
    if (minor === words.length) return;
    if (minor === words.length - 1) return this.follow(words[minor], minor, minorBound, from, to);
    for (let i = minor; i < words.length; i++) accumulate(words[i], from, to);
    for (let i = 0; i < (to - from) >> 5; i++) {
      for (let bits = touched[i]; bits !== 0; bits &= bits - 1) {
        const at = (i << 5) + lowestBit(bits);
        if (partialScores[at] + minorBound > this.top.threshold)
          this.complete(from + at, partialScores[at], minor, minorBound);
        partialScores[at] = 0;
      }
      touched[i] = 0;
    }
  }

  /** Ranks the documents of one word, to which the first `others` of `words` can add at most `othersBound`. */
  private follow(lead: Scorer, others: number, othersBound: number, from: number, to: number): void {
    const { top, filter } = this;
    let threshold = top.threshold;
    let least = lead.weightFor(threshold - othersBound);
    for (let doc = from; doc < to && (doc = lead.term.seekAbove(doc, to, least)) < to;) {
      const candidate = filter === undefined ? doc : filter.candidate(doc);
      if (candidate > doc) {
        doc = candidate;
        continue;
      }
      this.complete(doc, lead.scoreAt(doc), others, othersBound);
      if (top.threshold !== threshold) least = lead.weightFor((threshold = top.threshold) - othersBound);
      doc++;
    }
  }

  /** Adds the scores of the first `others` of `words`, for as long as the document can still be among the best. */
  private complete(doc: number, score: number, others: number, othersBound: number): void {
    const { top, words, filter } = this;
    for (let i = others - 1; i >= 0; i--) {
      if (score + othersBound <= top.threshold) return;
      othersBound -= words[i].bound;
      score += words[i].scoreAt(doc);
    }
    if (score > top.threshold && !this.removed?.has(doc) && (filter === undefined || filter.matches(doc)))
      top.add(doc, score);
  }
}

function accumulate(scorer: Scorer, from: number, to: number): void {
  const { term } = scorer;
  for (let doc = term.candidate(from); doc < to; doc = term.candidate(doc + 1)) {
    partialScores[doc - from] += scorer.scoreOf(term.weight());
    touched[(doc - from) >> 5] |= 1 << (doc - from);
  }
}
