// Block-max MaxScore (Turtle and Flood 1995; Ding and Suel 2011), a window of documents at a time.
import { END } from '../shared';
import { accepts } from './host';
import { allocate, Bytes, intAt, setInt } from './memory';
import { matchesProximity, Proximity } from './proximity';
import { addDocument, documentCount, has, nextIn } from './sets';
import { Term } from './term';
import { TopDocs } from './top-docs';

/** Windows start small, so that a threshold exists before most documents are met. */
const FIRST_WINDOW = 64;
const MAX_WINDOW = 2048;

// The partial scores of one window, and which of its documents have one.
const partialScores = memory.data(MAX_WINDOW << 3);
const touched = memory.data(MAX_WINDOW >> 3);

/** A score in whole units. It approaches `ceiling` as the weight grows, and is half way there at the weight `half`. */
export function scoreOf(ceiling: f64, half: f64, weight: f64): f64 {
  return ceil(ceiling * (1 - half / (weight + half)));
}

@unmanaged
class Scorer {
  /** The most that the word can score in the current window. */
  bound: f64 = 0;

  constructor(
    public ceiling: f64,
    public half: f64,
    public term: Term,
  ) {}

  @inline scoreAt(doc: i32): f64 {
    return this.term.seek(doc) === doc ? scoreOf(this.ceiling, this.half, this.term.weight()) : 0;
  }

  /** A weight that must be exceeded to score more than `score`. */
  weightFor(score: f64): f64 {
    if (score <= 0) return -1;
    return score >= this.ceiling ? Infinity : ((this.half * score) / (this.ceiling - score)) * (1 - 1e-6);
  }
}

/** Finds the best documents among those that have one of its words. */
@unmanaged
class Ranker {
  top: TopDocs;
  /** A word that every match has, which then proposes all candidates; or 0. */
  lead: Scorer = changetype<Scorer>(0);
  /** A term whose documents do not match, or 0. */
  excluded: Term = changetype<Term>(0);
  /** The other words, by ascending bound in the current window. */
  words: usize;
  count: i32 = 0;
  from: i32 = 0;
  width: i32 = FIRST_WINDOW;

  /**
   * A document must be in the set `among` and not in the set `removed`, and must then pass the proximity or else the
   * host's test `handle`. Each can be 0 for none.
   */
  constructor(
    words: i32,
    best: i32,
    public among: usize,
    public removed: usize,
    public proximity: usize,
    public handle: i32,
  ) {
    this.top = new TopDocs(best);
    this.words = allocate((<usize>words) << 2);
  }

  @inline word(i: i32): Scorer {
    return changetype<Scorer>(intAt(this.words, i));
  }

  /** Ranks one window, and returns whether there are more. */
  step(): bool {
    const leads = changetype<usize>(this.lead) !== 0;
    const from = this.among === 0 ? this.from : nextIn(this.among, this.from);
    if (from >= documentCount) return false;
    const to = from + (this.count === 0 ? 8 * MAX_WINDOW : this.width);
    const total = this.boundWords(from, to);
    if (leads) this.follow(this.lead, this.count, total, from, to);
    else this.rankAlternatives(from, to);
    let next = leads ? this.lead.term.reached : END;
    for (let i = 0; i < this.count && !leads; i++) next = min(next, this.word(i).term.reached);
    this.from = max(to, next);
    this.width = min(MAX_WINDOW, 2 * this.width);
    return true;
  }

  /** Sets and sorts by each word's bound, and returns their sum. */
  boundWords(from: i32, to: i32): f64 {
    let total: f64 = 0;
    for (let i = 0; i < this.count; i++) {
      const word = this.word(i);
      total += word.bound = scoreOf(word.ceiling, word.half, word.term.bound(from, to));
      let at = i;
      for (; at > 0 && this.word(at - 1).bound > word.bound; at--) setInt(this.words, at, intAt(this.words, at - 1));
      setInt(this.words, at, changetype<i32>(word));
    }
    return total;
  }

  rankAlternatives(from: i32, to: i32): void {
    // The first words cannot reach the threshold even together, so only the others need propose candidates.
    let minor = 0;
    let minorBound: f64 = 0;
    while (minor < this.count && minorBound + this.word(minor).bound <= this.top.threshold)
      minorBound += this.word(minor++).bound;
    if (minor === this.count - 1) this.follow(this.word(minor), minor, minorBound, from, to);
    if (minor >= this.count - 1) return;
    memory.fill(touched, 0, (to - from) >> 3);
    for (let i = minor; i < this.count; i++) accumulate(this.word(i), from, to);
    for (let base = 0; base < to - from; base += 64) {
      for (let bits = load<u64>(touched + (base >> 3)); bits !== 0; bits &= bits - 1) {
        const at = base + <i32>ctz(bits);
        const score = load<f64>(partialScores + (at << 3));
        if (score + minorBound > this.top.threshold && (this.among === 0 || has(this.among, from + at))) {
          this.complete(from + at, score, minor, minorBound);
        }
      }
    }
  }

  /** Ranks the documents of one word, to which the first `others` of `words` can add at most `othersBound`. */
  follow(lead: Scorer, others: i32, othersBound: f64, from: i32, to: i32): void {
    const among = this.among;
    let threshold = this.top.threshold;
    let least = lead.weightFor(threshold - othersBound);
    for (let doc = from; ; doc++) {
      if (among !== 0) doc = nextIn(among, doc);
      if (doc >= to) return;
      // Among few documents, each is tried alone; otherwise the word's own are scanned.
      const limit = among !== 0 && nextIn(among, doc + 1) > doc + 8 ? doc + 1 : to;
      const found = lead.term.seekAbove(doc, limit, least);
      doc = min(found, limit - 1);
      if (found === limit || (among !== 0 && !has(among, doc))) continue;
      this.complete(doc, lead.scoreAt(doc), others, othersBound);
      if (this.top.threshold !== threshold) least = lead.weightFor((threshold = this.top.threshold) - othersBound);
    }
  }

  /** Adds the scores of the first `others` of `words`, for as long as the document can still be among the best. */
  complete(doc: i32, score: f64, others: i32, othersBound: f64): void {
    const threshold = this.top.threshold;
    for (let i = others - 1; i >= 0; i--) {
      if (score + othersBound <= threshold) return;
      othersBound -= this.word(i).bound;
      score += this.word(i).scoreAt(doc);
    }
    if (score <= threshold || (this.removed !== 0 && has(this.removed, doc))) return;
    if (changetype<usize>(this.excluded) !== 0 && this.excluded.seek(doc) === doc) return;
    if (
      this.proximity !== 0
        ? matchesProximity(changetype<Proximity>(this.proximity), doc)
        : this.handle === 0 || accepts(this.handle, doc)
    ) {
      this.top.add(doc, score);
    }
  }
}

function accumulate(scorer: Scorer, from: i32, to: i32): void {
  const term = scorer.term;
  for (let doc = term.seek(from); doc < to; doc = term.seek(doc + 1)) {
    const at = doc - from;
    const earlier = has(touched, at) ? load<f64>(partialScores + (at << 3)) : 0;
    store<f64>(partialScores + (at << 3), earlier + scoreOf(scorer.ceiling, scorer.half, term.weight()));
    addDocument(touched, at);
  }
}

export function newRanker(words: i32, best: i32, among: usize, removed: usize, proximity: usize, handle: i32): Ranker {
  return new Ranker(words, best, among, removed, proximity, handle);
}

/** At most one word `leads`, and it must be in every match. */
export function addToRanker(ranker: Ranker, term: Term, ceiling: f64, half: f64, leads: bool): void {
  const scorer = new Scorer(ceiling, half, term);
  term.setBounds();
  if (leads) ranker.lead = scorer;
  else setInt(ranker.words, ranker.count++, changetype<i32>(scorer));
}

export function excludeFromRanker(ranker: Ranker, term: Term): void {
  ranker.excluded = term;
}

/** Ranks some windows. Returns the scores and documents, the best first, once all are done; until then 0. */
export function rankWindows(ranker: Ranker, windows: i32): Bytes {
  for (; windows > 0; windows--) if (!ranker.step()) return ranker.top.sorted();
  return changetype<Bytes>(0);
}
