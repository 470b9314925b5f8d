import { idf, UNITS } from './bm25.js';
import { walkTo } from './evaluate.js';
import type { Plan } from './plan.js';
import type { Explanation, Hit } from './results.js';
import { describe } from './syntax.js';

/** All of an explanation but the reads, which only the owner of the files can count. */
export function explain(plan: Plan, docs: number[], hits: Hit[]): Omit<Explanation, 'reads'> {
  const words = [...new Map(plan.words.map((word) => [word.label, word])).values()].map(({ label, term, found }) => ({
    word: label,
    documents: term.documentCount,
    idf: idf(term.documentCount, term.size),
    forms: found.forms.map(({ word, documentCount }) => ({ word, documents: documentCount })),
  }));
  const scorers = [...plan.scorers()];
  const parts = walkTo(plan, docs, (doc) =>
    scorers
      .filter(([, { term }]) => term.matches(doc))
      .map(([word, scorer]) => ({ word, weight: scorer.term.weight(), score: scorer.scoreAt(doc) / UNITS })),
  );
  return {
    query: describe(plan.query),
    words,
    scores: hits.map(({ id, score }, i) => ({ id, score, parts: parts[i] })),
  };
}
