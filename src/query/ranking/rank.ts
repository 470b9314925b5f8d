// Chooses how to find a plan's best matches.
import type { Address } from '../../kernel/exports.js';
import { rankedDocuments, type ScoredDoc } from '../../kernel/outputs.js';
import { END, SIGNALS } from '../../kernel/shared.js';
import { checkTime } from '../../storage/deadline.js';
import { Intersection } from '../matching/boolean.js';
import { countMatches, liveSet, walkTo } from '../matching/matches.js';
import type { Plan } from '../matching/plan.js';
import { Positional } from '../matching/positional.js';
import { openLists, type TermList } from '../matching/term.js';
import { K1, scoreIn, type Scorer, scorersOf, UNITS } from './bm25.js';
import { RERANKED, Signals } from './signals.js';

/** The kernel ranks this many windows in one call. */
const WINDOWS_PER_CALL = 8;
/** With no more candidates than this for each hit that is wanted, testing all of them beats testing the best. */
const FEW_CANDIDATES = 4;
/** A summed word takes eight bytes for each document. */
const MAX_SUMMED = 2;
const RERANKED_BY_NAME = 10;

export interface Ranking {
  readonly best: ScoredDoc[];
  /** Present if it was asked for. */
  readonly total: number | undefined;
}

/**
 * The best documents that have one of the plan's words, are `among` a set unless that is 0, are in none of the lists
 * `except`, and match if `tests` is on.
 */
function bestDocuments(
  plan: Plan,
  all: Scorer[],
  count: number,
  among: Address,
  tests: boolean,
  except: TermList[] = [],
): ScoredDoc[] {
  const { kernel, root } = plan;
  const { call } = kernel;
  const scorers = all.filter(({ term }) => term.lists.length > 0);
  const removed = among === 0 ? (plan.documents.removed?.kept.address ?? 0) : 0;
  plan.rewind();
  const proximity = tests && root instanceof Positional && root.isPlain ? root.open() : 0;
  const test = tests && proximity === 0 ? kernel.addTest((doc) => root.matches(doc)) : 0;
  const ranker = call.newRanker(scorers.length, Math.min(count, plan.size), among, removed, proximity, test);
  if (except.length > 0)
    call.excludeFromRanker(
      ranker,
      openLists(plan.context, except, () => 1),
    );
  // The rarest word that every match has proposes the candidates.
  let lead;
  for (const scorer of scorers) if (scorer.required && scorer.term.cost < (lead?.term.cost ?? Infinity)) lead = scorer;
  // Among few documents, cursors skip most of their lists.
  let sums = among === 0 ? MAX_SUMMED : 0;
  for (const scorer of scorers) {
    const term = scorer.term.open(scorer.term.hasManyLists && sums-- > 0);
    call.addToRanker(ranker, term, scorer.ceiling, K1, scorer === lead);
  }
  let found: Address;
  while ((found = call.rankWindows(ranker, WINDOWS_PER_CALL)) === 0) checkTime();
  return rankedDocuments(kernel, found);
}

/** The `count` best matches. With `counts` off, it may skip whatever cannot be among them. */
export function rank(plan: Plan, count: number, counts: boolean): Ranking {
  const { call } = plan.kernel;
  if (count === 0) return { best: [], total: counts ? countMatches(plan) : undefined };
  const scorers = scorersOf(plan);
  if (plan.isUnionOfWords) {
    const best = bestDocuments(plan, scorers, count, plan.scope.set, false);
    return { best, total: !counts ? undefined : best.length < count ? best.length : countMatches(plan) };
  }
  const except = counts ? undefined : plan.exceptions;
  if (except) return { best: bestDocuments(plan, scorers, count, plan.scope.set, false, except), total: undefined };
  if (
    !counts &&
    plan.root.costly &&
    plan.root.cost > count * FEW_CANDIDATES &&
    scorers.some(({ required }) => required)
  ) {
    return { best: bestDocuments(plan, scorers, count, liveSet(plan, plan.root, false), true), total: undefined };
  }
  const matches = liveSet(plan, plan.root, true);
  const total = call.countSet(matches);
  const best = total === 0 ? [] : bestDocuments(plan, scorers, Math.min(count, total), matches, false);
  // Matches without any of the words, as of a NOT or a filter, score 0 and come last.
  const ranked = best.length < Math.min(count, total) ? new Set(best.map(({ doc }) => doc)) : undefined;
  for (let doc = -1; ranked && best.length < count && (doc = call.nextIn(matches, doc + 1)) !== END;) {
    if (!ranked.has(doc)) best.push({ doc, score: 0 });
  }
  return { best, total };
}

/** The matches whose file's name has all the query's words, the shortest names first. BM25 may put them far down. */
function bestByName(plan: Plan, signals: Signals): ScoredDoc[] {
  const terms = signals.inNames();
  if (terms === undefined) return [];
  const { call } = plan.kernel;
  const named = liveSet(plan, new Intersection(plan.kernel, terms), true);
  if (call.countSet(named) === 0) return [];
  call.intersect(named, plan.root.collect(named, true));
  const byName = terms.map((term) => ({ term, ceiling: UNITS, required: false }));
  const docs = bestDocuments(plan, byName, RERANKED_BY_NAME, named, false).map(({ doc }) => doc);
  const scorers = scorersOf(plan);
  return walkTo(plan, docs, (doc) => ({ doc, score: scorers.reduce((sum, scorer) => sum + scoreIn(scorer, doc), 0) }));
}

/** By document, for the best ones: its bonus for each signal. */
export type Bonuses = Map<number, Float64Array>;

/** The `count` best matches, with those that are best by BM25 or by name ranked again. No other can pass them, since no bonus is negative. */
export function rankWithSignals(plan: Plan, count: number, counts: boolean, bonuses?: Bonuses): Ranking {
  const signals = count === 0 ? undefined : Signals.of(plan);
  if (signals === undefined) return rank(plan, count, counts);
  const { best, total } = rank(plan, Math.max(count, RERANKED), counts);
  const named = best.length < RERANKED ? [] : bestByName(plan, signals);
  const chosen = new Map([...named, ...best.slice(0, RERANKED)].map((scored) => [scored.doc, scored]));
  const first = [...chosen.values()].sort((a, b) => a.doc - b.doc);
  const docs = new Int32Array(first.length);
  for (let i = 0; i < docs.length; i++) docs[i] = first[i].doc;
  const values = docs.length === 0 ? undefined : signals.bonuses(docs);
  const again = first.map(({ doc, score }, i) => {
    for (let at = i * SIGNALS; at < (i + 1) * SIGNALS; at++) score += values![at];
    bonuses?.set(doc, values!.subarray(i * SIGNALS, (i + 1) * SIGNALS));
    return { doc, score };
  });
  const rest = best.slice(RERANKED).filter(({ doc }) => !chosen.has(doc));
  return { best: [...again, ...rest].sort((a, b) => b.score - a.score || a.doc - b.doc).slice(0, count), total };
}
