// Checks the options of a search, and copies them, so that no getter of the caller's runs in the middle of one.
import { fieldName } from '../documents/document.js';
import { IrError } from '../errors.js';
import type { ScoredDoc } from '../kernel/outputs.js';
import type { SearchOptions, SnippetOptions } from './results.js';
import type { Synonyms } from './syntax/synonyms.js';
import { type Filter, readWhere, valueField } from './syntax/where.js';

const DEFAULT_LIMIT = 10;
const MAX_BOOST = 1000;
const MAX_SNIPPETS = { count: 1000, words: 100_000 };
const KNOWN = new Set(
  'any exact loose prefix typos synonyms where timeout limit offset expand ranking sort facets select highlight snippets boosts total suggest dates stale explain'.split(
    ' ',
  ),
);

/** A field as the caller spelled it, and as the index knows it. */
export interface NamedField {
  readonly name: string;
  readonly field: string;
}

export interface SortKey {
  readonly field: string;
  readonly descending: boolean;
  /** It means the score or the file, even if documents have a field of that name. */
  readonly property: boolean;
}

export interface Order {
  readonly keys: SortKey[];
  /** Whether ties go by score, before they go by order of insertion. */
  readonly byScore: boolean;
}

/** Options that have been checked. */
export interface Search {
  readonly any: boolean;
  readonly exact: boolean;
  readonly loose: boolean;
  readonly prefix: boolean;
  readonly typos: boolean;
  readonly synonyms: Synonyms | undefined;
  readonly where: Filter | undefined;
  readonly timeout: number | undefined;
  readonly limit: number;
  readonly offset: number;
  readonly expand: boolean;
  readonly ranking: 'default' | 'bm25';
  /** Undefined for the best score first. */
  readonly order: Order | undefined;
  readonly facets: NamedField[] | undefined;
  readonly select: true | NamedField[] | undefined;
  readonly highlight: NamedField[] | undefined;
  readonly snippets: SnippetOptions | undefined;
  readonly boosts: Readonly<Record<string, number>> | undefined;
  readonly total: boolean;
  readonly suggest: boolean;
  readonly dates: boolean | undefined;
  readonly stale: boolean;
  readonly explain: boolean;
  /** Which of the ranked documents become hits, if not all. It cannot go with `explain`. */
  readonly choose?: (ranked: ScoredDoc[]) => ScoredDoc[];
  /** About options that have no effect. */
  readonly notes: string[];
}

function invalid(message: string): IrError {
  return new IrError('INVALID_OPTION', message);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function textsOf(value: unknown, fault: string): string[] {
  const texts: unknown[] | undefined = Array.isArray(value) ? Array.from(value) : undefined;
  if (!texts?.every((text) => typeof text === 'string')) throw invalid(fault);
  return texts as string[];
}

function fieldsOf(
  option: string,
  value: unknown,
  fieldOf = (name: string): string => name.split('.').map(fieldName).join('.'),
): NamedField[] | undefined {
  if (value === undefined || value === false) return undefined;
  return textsOf(value, `The option ${option} must be a list of names of fields.`).map((name) => ({
    name,
    field: fieldOf(name),
  }));
}

function orderOf(sort: unknown): Order | undefined {
  if (sort === undefined || sort === 'score') return undefined;
  const fault = 'Sort by "score", "path" or "modified", by a field as in { price: "asc" }, or by a list of these.';
  const keys = (Array.isArray(sort) ? Array.from(sort) : [sort]).flatMap((item: unknown): SortKey[] => {
    if (item === 'score' || item === 'path' || item === 'modified')
      return [{ field: item, descending: item !== 'path', property: true }];
    if (!isObject(item)) throw invalid(fault);
    return Object.entries(item).map(([name, direction]) => {
      if (direction !== 'asc' && direction !== 'desc') throw invalid(fault);
      return { field: valueField(name, `sort.${name}`), descending: direction === 'desc', property: false };
    });
  });
  return keys.length === 0 ? undefined : { keys, byScore: typeof sort !== 'string' };
}

function snippetOptions(snippets: unknown): SnippetOptions | undefined {
  if (!isObject(snippets)) return snippets === false ? undefined : {};
  const [count, words] = (['count', 'words'] as const).map((name) => {
    const value = snippets[name] as number | undefined;
    if (value === undefined || ((Number.isInteger(value) || value === Infinity) && value >= Number(name === 'words')))
      return value && Math.min(value, MAX_SNIPPETS[name]);
    throw invalid(`The option snippets.${name} must be a whole number${name === 'words' ? ' above 0' : ''}.`);
  });
  return count === 0 ? undefined : { count, words, layout: Boolean(snippets.layout) };
}

function boostsOf(given: unknown): Search['boosts'] {
  if (given === undefined) return undefined;
  const boosts = { ...(given ?? { '': null }) };
  if (Object.values(boosts).every((boost) => typeof boost === 'number' && boost >= 0 && boost <= MAX_BOOST))
    return boosts as Search['boosts'];
  throw invalid(`A boost must be a number from 0 to ${MAX_BOOST}.`);
}

function synonymsOf(given: unknown): Synonyms | undefined {
  const fault = 'The synonyms must be a list of lists of words, as in [["tv", "television"]].';
  if (given !== undefined && !Array.isArray(given)) throw invalid(fault);
  return given && Array.from(given, (group) => textsOf(group, fault));
}

/** With `counting`, the options that only shape hits are not looked at. */
export function readOptions(options: SearchOptions, counting = false): Search {
  if (typeof options !== 'object' || options === null) throw invalid('The options must be an object.');
  const { any, exact, loose, prefix, typos, synonyms, where, timeout, expand } = options;
  const shaping: SearchOptions = counting ? {} : options;
  const { limit = DEFAULT_LIMIT, offset = 0, ranking = 'default', sort, facets, select, highlight } = shaping;
  const { snippets, boosts, total, suggest, dates, stale, explain } = shaping;
  if (!(Number.isInteger(limit) || limit === Infinity) || limit < 0)
    throw invalid('The limit must be a whole number, 0 or more.');
  if (!Number.isInteger(offset) || offset < 0) throw invalid('The offset must be a whole number, 0 or more.');
  if (ranking !== 'default' && ranking !== 'bm25') throw invalid('The ranking must be "default" or "bm25".');
  if (timeout !== undefined && !(typeof timeout === 'number' && timeout >= 0))
    throw invalid('The timeout must be a number of milliseconds, 0 or more.');
  const notes: string[] = [];
  for (const name of Object.keys(options))
    if (!KNOWN.has(name)) notes.push(`There is no option "${name}", so it is ignored.`);
  // Programs guessed at this before there was such an option.
  const guessed = (highlight as unknown) === true;
  if (guessed) notes.push('The option highlight takes a list of fields, so true is ignored.');
  if (prefix && !loose) notes.push('The option prefix needs loose; in the query language, write word*.');
  return {
    any: loose ? any !== false : any === true,
    exact: Boolean(exact),
    loose: Boolean(loose),
    prefix: Boolean(prefix),
    typos: typos !== false && !exact,
    synonyms: synonymsOf(synonyms),
    where: where === undefined ? undefined : readWhere(where),
    timeout,
    limit,
    offset,
    expand: Boolean(expand),
    ranking,
    order: orderOf(sort),
    facets: fieldsOf('facets', facets, (name) => valueField(name, `The facet ${name}`)),
    select: select === true || fieldsOf('select', select),
    highlight: guessed ? undefined : fieldsOf('highlight', highlight),
    snippets: snippetOptions(snippets),
    boosts: boostsOf(boosts),
    total: total !== false,
    suggest: suggest !== false,
    dates: dates === undefined ? undefined : Boolean(dates),
    stale: stale !== false,
    explain: Boolean(explain),
    notes,
  };
}
