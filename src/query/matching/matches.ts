// The documents that match a plan, without regard to scores.
import { checkTime } from '../../storage/deadline.js';
import type { Address } from '../../kernel/exports.js';
import { DocSet } from '../../postings/doc-set.js';
import type { Matcher } from './matcher.js';
import type { Plan } from './plan.js';
import { Term } from './term.js';

/** The matches within the plan's scope, as a set in the kernel. */
export function liveSet({ scope }: Plan, matcher: Matcher, exact: boolean): Address {
  const set = matcher.collect(scope.set, exact);
  scope.narrow(set);
  return set;
}

export function allMatches(plan: Plan): { matches: DocSet; total: number } {
  const set = liveSet(plan, plan.root, true);
  const matches = DocSet.sized(plan.size);
  matches.bytes.set(plan.kernel.bytes.subarray(set, set + matches.bytes.length));
  return { matches, total: plan.kernel.call.countSet(set) };
}

/** Counts the matches of the plan, or of a part of it. */
export function countMatches(plan: Plan, matcher = plan.root): number {
  const { kernel, documents, scope } = plan;
  if (matcher instanceof Term && documents.removed === undefined && scope.set === 0) return matcher.documentCount;
  return kernel.call.countSet(liveSet(plan, matcher, true));
}

/** Calls `visit` for the documents in ascending order, as matchers need, and returns the results in the given order. */
export function walkTo<T>(plan: Plan, docs: number[], visit: (doc: number) => T): T[] {
  const results: T[] = [];
  plan.rewind(docs);
  for (const i of docs.map((_, i) => i).sort((a, b) => docs[a] - docs[b])) {
    checkTime();
    results[i] = visit(docs[i]);
  }
  return results;
}
