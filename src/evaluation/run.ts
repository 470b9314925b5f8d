import { search, type SearchSource } from '../query/search.js';
import { textOf, utf8 } from '../storage/bytes.js';
import { wordsOf } from '../text/tokenizer.js';

const DEPTH = 1000;

/** Query id -> document key -> score, best first. */
export type Run = Map<string, Map<string, number>>;

/** The words of a text as a query in which nothing is an operator. */
function plainWords(text: string): string {
  const bytes = utf8(text);
  return wordsOf(bytes)
    .map(({ start, end }) => textOf(bytes, start, end).toLowerCase())
    .join(' ');
}

export function runQueries(source: SearchSource, queries: Map<string, string>, expand: boolean): Run {
  const run: Run = new Map();
  for (const [id, text] of queries) {
    const query = plainWords(text);
    const options = { any: true, expand, limit: DEPTH, snippets: false, total: false, suggest: false };
    const ranked = new Map<string, number>();
    for (const hit of query === '' ? [] : search(source, query, options).hits) {
      if (!ranked.has(hit.key ?? hit.id)) ranked.set(hit.key ?? hit.id, hit.score);
    }
    run.set(id, ranked);
  }
  return run;
}

/** TREC's form, whose columns cannot hold spaces. */
export function runLines(run: Run): string[] {
  const column = (text: string): string => text.replace(/\s/g, encodeURIComponent);
  return [...run].flatMap(([query, ranked]) =>
    [...ranked].map(([key, score], i) => `${column(query)} Q0 ${column(key)} ${i + 1} ${score.toFixed(8)} ir`),
  );
}
