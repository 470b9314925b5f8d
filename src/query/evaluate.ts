// Chooses how to count and rank a plan's matches.
import type { Documents } from '../documents/documents.js';
import { END } from '../postings/bits.js';
import type { DocSet } from '../postings/doc-set.js';
import type { Scorer } from './bm25.js';
import { type Matcher, SetMatcher } from './matcher.js';
import { bestDocuments } from './max-score.js';
import type { Plan } from './plan.js';
import { Positional } from './positional.js';
import type { ScoredDoc } from './top-docs.js';

/** Below one candidate in this many documents, walking beats bitsets as large as the index. */
const SPARSE = 256;

/** Every match that is not removed. */
export function allMatches(matcher: Matcher, { removed }: Documents): DocSet {
  const set = matcher.collect();
  if (removed !== undefined) set.subtract(removed);
  return set;
}

export function countMatches(plan: Plan, documents: Documents): number {
  const { root } = plan;
  const { removed } = documents;
  const known = removed === undefined ? plan.knownCount : undefined;
  if (known !== undefined) return known;
  if (root.cost * SPARSE > root.size && !(root instanceof Positional)) return allMatches(plan.root, documents).count();
  let count = 0;
  plan.rewind();
  for (let doc = root.next(0); doc !== END; doc = root.next(doc + 1)) if (!removed?.has(doc)) count++;
  return count;
}

export interface Ranking {
  readonly best: ScoredDoc[];
  /** Present if it was asked for. */
  readonly total: number | undefined;
}

/** The `count` best matches. With `counts` off, it may skip whatever cannot be among them. */
export function rank(plan: Plan, documents: Documents, count: number, counts: boolean): Ranking {
  if (count === 0) return { best: [], total: counts ? countMatches(plan, documents) : undefined };
  const scorers = [...plan.scorers().values()];
  const { isUnionOfWords } = plan;
  if (isUnionOfWords || (!counts && scorers.some(({ required }) => required))) {
    const best = bestDocuments(scorers, isUnionOfWords ? undefined : plan.root, documents.removed, count);
    return { best, total: !counts ? undefined : best.length < count ? best.length : countMatches(plan, documents) };
  }
  const matches = allMatches(plan.root, documents);
  const total = matches.count();
  plan.rewind();
  const best = total === 0 ? [] : bestDocuments(scorers, new SetMatcher(matches, total), undefined, count);
  // Matches without any of the words, as of a NOT or a filter, score 0 and come last.
  const ranked = best.length < Math.min(count, total) ? new Set(best.map(({ doc }) => doc)) : undefined;
  for (let doc = matches.next(0); ranked && doc !== END && best.length < count; doc = matches.next(doc + 1)) {
    if (!ranked.has(doc)) best.push({ doc, score: 0 });
  }
  return { best, total };
}

/** Calls `visit` for the documents in ascending order, as a walk needs, and returns the results in the given order. */
export function walkTo<T>(plan: Plan, docs: number[], visit: (doc: number) => T): T[] {
  const results: T[] = [];
  plan.rewind();
  for (const i of docs.map((_, i) => i).sort((a, b) => docs[a] - docs[b])) results[i] = visit(docs[i]);
  return results;
}

export function scoreOf(scorers: Scorer[], doc: number): number {
  return scorers.reduce((score, scorer) => score + scorer.scoreAt(doc), 0);
}

/** Matches `[offset, end)` in the order of their paths, or newest first. Documents from no file come by id, or last. */
export function sortByFile(
  plan: Plan,
  documents: Documents,
  by: 'path' | 'modified',
  offset: number,
  end: number,
): Ranking {
  const matches = allMatches(plan.root, documents);
  const keyed: { doc: number; key: string | number }[] = [];
  for (let doc = matches.next(0); doc !== END; doc = matches.next(doc + 1)) {
    const { id, path, modified } = documents.record(doc);
    keyed.push({ doc, key: by === 'path' ? (path ?? id) : -(modified ?? -Infinity) });
  }
  const docs = keyed
    .sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0))
    .slice(offset, end)
    .map(({ doc }) => doc);
  const scorers = [...plan.scorers().values()];
  return { best: walkTo(plan, docs, (doc) => ({ doc, score: scoreOf(scorers, doc) })), total: keyed.length };
}
