import type { Documents } from '../documents/documents.js';
import type { Vocabulary } from '../postings/vocabulary.js';
import type { Analyzer } from '../text/analyzer.js';

/** What a query reads: one commit of an index. */
export interface Source {
  readonly vocabulary: Vocabulary;
  readonly documents: Documents;
  readonly analyzer: Analyzer;
  /** Whether documents' text is stored. */
  readonly stores: boolean;
  hasField(name: string): boolean;
}
