// The requests behind one page of results.
import type { SearchResult } from '../../query/results.js';
import type { Search } from './address.js';
import { ask } from './client.js';
import { completionsOf } from './last-word.js';

const PAGE_SIZE = 10;

export interface Finding extends SearchResult {
  /** The search that found the hits. Its last word may be completed, and its page is one that exists. */
  readonly search: Search;
  /** The total without the filters. */
  readonly unfiltered: number;
}

export function narrowed({ q, filter }: Search): string {
  return filter.length === 0 ? q : [q, ...filter].map((operand) => `(${operand})`).join(' AND ');
}

export function lastPage(total: number): number {
  return Math.max(1, Math.ceil(total / PAGE_SIZE));
}

async function findExactly(search: Search, signal: AbortSignal): Promise<Finding> {
  const { q, any, exact, sort, page, filter } = search;
  // Faults and suggestions must refer to the query as it was typed, so that goes first, by itself.
  const plain = filter.length > 0 ? await ask('search', { q, any, exact, limit: '0' }, signal) : undefined;
  const range = { limit: PAGE_SIZE, offset: (page - 1) * PAGE_SIZE };
  const result = await ask('search', { q: narrowed(search), any, exact, sort, ...range }, signal);
  if (page > lastPage(result.total)) return findExactly({ ...search, page: lastPage(result.total) }, signal);
  return { ...(plain ?? result), total: result.total, hits: result.hits, search, unfiltered: (plain ?? result).total };
}

/** A query that finds nothing because its last word is half typed stands for its likeliest completion. */
export async function find(search: Search, signal: AbortSignal): Promise<Finding> {
  const finding = await findExactly(search, signal);
  const completions = finding.unfiltered === 0 ? await completionsOf(search.q, signal) : undefined;
  if (completions === undefined || completions.isWhole || completions.words.length === 0) return finding;
  const completed = await findExactly({ ...search, q: completions.before + completions.words[0] }, signal);
  return completed.total > 0 ? completed : finding;
}
