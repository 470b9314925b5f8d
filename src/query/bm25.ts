// BM25F (Robertson, Zaragoza and Taylor 2004). A word's weight in a document is the sum, over its forms and fields,
// of boost × frequency × length factor, and its score saturates that once.
//
// Boosts and factors are rounded to short binary fractions, and scores to whole units. Then every sum is exact, so
// a document gets the same score in whatever order, and by whatever shortcut, it is reached.
import { LENGTH_OF_CODE, type LengthColumn } from '../documents/columns.js';
import { fieldName } from '../documents/document.js';
import type { Documents } from '../documents/documents.js';
import { type FieldTag, fieldTag, TITLE } from '../postings/keys.js';
import type { Term, Weighting } from './term.js';

const K1 = 1.2;
const B = 0.75;
const TITLE_BOOST = 2;
/** Units in a score of 1. */
export const UNITS = 2 ** 24;

function withFactors(column: LengthColumn, total: number, count: number): LengthColumn {
  if (column.factors[1] > 0) return column;
  const average = total / count || 1;
  for (let code = 1; code < 256; code++)
    column.factors[code] = Math.ceil(2 ** 24 / (1 - B + (B * LENGTH_OF_CODE[code]) / average)) / 2 ** 24;
  return column;
}

export function weightingOf(
  { lengths, totals }: Documents,
  boosts: Readonly<Record<string, number>> | undefined,
): Weighting {
  const byTag = boosts && new Map(Object.entries(boosts).map(([name, boost]) => [fieldTag(fieldName(name)), boost]));
  return {
    boost: (field: FieldTag) =>
      Math.max(1, Math.round(256 * (byTag?.get(field) ?? (field === TITLE ? TITLE_BOOST : 1)))) / 256,
    norms: (field: FieldTag) =>
      field === TITLE
        ? withFactors(lengths.title, totals.titleLength, totals.titled)
        : withFactors(lengths.text, totals.textLength, totals.count),
  };
}

/** As Lucene has it, so that it is never negative. */
export function idf(documentCount: number, size: number): number {
  return Math.log(1 + (size - documentCount + 0.5) / (documentCount + 0.5));
}

/** Scores one word of a query, in units. */
export class Scorer {
  /** What the score approaches as the weight grows. */
  private readonly ceiling: number;
  /** The most that the word can score in the documents being ranked. */
  bound = 0;

  /** `required` tells that every match has the word. */
  constructor(
    readonly term: Term,
    readonly share: number,
    readonly required: boolean,
  ) {
    this.ceiling = share * idf(term.documentCount, term.size) * UNITS;
  }

  scoreOf(weight: number): number {
    return Math.ceil(this.ceiling * (1 - K1 / (weight + K1)));
  }

  /** The score in `doc`, which must not fall between calls. */
  scoreAt(doc: number): number {
    return this.term.candidate(doc) === doc ? this.scoreOf(this.term.weight()) : 0;
  }

  /** A weight that must be exceeded to score more than `score`. */
  weightFor(score: number): number {
    if (score <= 0) return -1;
    return score >= this.ceiling ? Infinity : ((K1 * score) / (this.ceiling - score)) * (1 - 1e-6);
  }
}
